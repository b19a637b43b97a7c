cimport cython
from libc cimport math
from .. cimport constants
from ..constants cimport vectorised
from ..points cimport Points
from .curves cimport Curves

cdef int _NOT_A_KNOT, _SECANT, _SLOPE, _CURVATURE

@cython.final
cdef class Ends:
    cdef const double[:, :] values
    cdef const Py_ssize_t[::1] flipped
    cdef int at_start, at_stop
    cdef bint has_values, are_all_not_a_knot

    cdef _view(self, Points points, values)
    @cython.locals(is_last=bint)
    cdef Py_ssize_t _as_passed(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef int _condition(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef double value(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef double derivative(self, Curves curves, Py_ssize_t end, Py_ssize_t knot) noexcept nogil
    cdef bint is_not_a_knot(self, Curves curves, Py_ssize_t end) noexcept nogil
    @cython.locals(is_shared=bint)
    cdef (double, double) equation(self, Curves curves, Py_ssize_t end) noexcept nogil
    @cython.locals(left=bint, right=bint)
    cdef tuple overridden(self, Curves curves)
    cdef bint _is_overridden(self, Curves curves, Py_ssize_t end) noexcept nogil

cdef vectorised write_not_a_knot_row(Curves curves, Py_ssize_t start, Py_ssize_t inward, double[::1] links, double[::1] rhs) noexcept nogil
@cython.locals(is_parabola=bint)
cdef inline (double, double) _not_a_knot(Curves curves, Py_ssize_t piece, Py_ssize_t inward, bint is_shared) noexcept nogil
