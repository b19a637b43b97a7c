cimport cython
from libc cimport math
from .. cimport constants
from ..points cimport Points
from .curves cimport Curves

cdef int _NOT_A_KNOT, _SECANT, _SLOPE, _CURVATURE

@cython.final
cdef class Ends:
    cdef const double[:, :] values
    cdef const Py_ssize_t[::1] flipped
    cdef int at_start, at_stop
    cdef bint has_values

    cdef _view(self, Points points, values)
    @cython.locals(is_last=bint)
    cdef Py_ssize_t _as_passed(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef int _condition(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef double _value(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef bint is_not_a_knot(self, Curves curves, Py_ssize_t end) noexcept nogil
    cdef (double, double) equation(self, Curves curves, Py_ssize_t end) noexcept nogil
    @cython.locals(left=bint, right=bint)
    cdef tuple overridden(self, Curves curves)
    cdef bint _is_overridden(self, Curves curves, Py_ssize_t end) noexcept nogil
