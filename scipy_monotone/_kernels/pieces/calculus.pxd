cimport cython
from .. cimport constants
from .pieces cimport Pieces

cpdef tuple derivative(Pieces pieces, Py_ssize_t nu)
@cython.locals(limit=double, span=double, widest=double)
cpdef check_integrable(const double[::1] x, Py_ssize_t power)
@cython.locals(anchors="double[:, ::1]")
cdef _derived_anchors(Pieces pieces, Py_ssize_t nu)
@cython.locals(c="double[:, :, ::1]")
cdef _differentiated(Pieces pieces, Py_ssize_t nu)
@cython.locals(c="double[:, :, ::1]")
cdef _integrated(Pieces pieces, Py_ssize_t times)
@cython.locals(rise=double)
cdef void _integrate_once(Pieces pieces, double[:, :, ::1] c, Py_ssize_t rows) noexcept nogil
@cython.locals(c="double[:, :, ::1]", x="double[::1]", side=int, knot=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t)
cdef Pieces _with_tail_pieces(Pieces pieces)
