cimport cython
from libc cimport math
from .. cimport constants
from . cimport thirds
from .knots cimport Knots

@cython.locals(cuts="double[::1]", at=Py_ssize_t, narrow=Py_ssize_t)
cpdef breakpoints(const double[:] x)
@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t _count_pieces(const double[:] x) noexcept nogil
@cython.locals(fits=bint, intact=bint, writer=_Writer)
cpdef write_cubics(Knots knots, double[:, :, :] c, double[:, :] anchors)

@cython.final
cdef class _Writer:
    cdef Knots knots
    cdef double[:, :, :] c
    cdef Py_ssize_t column, piece
    cdef double negligible
    cdef bint intact

    cdef bint write_curve(self, Py_ssize_t column, double[:, :] anchors) noexcept nogil
    cdef void _write_interval(self, Py_ssize_t left) noexcept nogil
    cdef void _write_third(self, double h, double y, double rise, double d, double s, double next_s) noexcept nogil
    cdef void _write(self, double cubic, double s, double d, double y) noexcept nogil
    cdef double _continue_repeated_ends(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    @cython.locals(same_x=bint)
    cdef bint _is_repeated(self, Py_ssize_t knot, Py_ssize_t other) noexcept nogil

cdef double _between(double value, double one, double other) noexcept nogil
