cimport cython
from .. cimport constants
from ..slopes.curves cimport Curves
from .derivatives cimport Derivatives

cdef double _ROUGHNESS_OF_SECANT, _ROUGHNESS_OF_NEIGHBOUR, _LEAST_ROUGHNESS, _LEAST_WIDTH
cdef double _BEND_PER_TURN

@cython.final
cdef class Cost:
    cdef Derivatives knots
    cdef Curves curves
    cdef const double[::1] x, m
    cdef double[::1] turn, width, weight, jerk, least_bend, greatest_bend, roughest
    cdef Py_ssize_t step, first, last, intervals
    cdef bint preserves_convexity

    @cython.locals(numbers="double[:, ::1]")
    cdef _allocate(self, Derivatives knots)
    cdef Py_ssize_t before(self, Py_ssize_t interval, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef Py_ssize_t after(self, Py_ssize_t interval, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _find_turns(self) noexcept nogil
    cdef double _roughness(self, Py_ssize_t interval) noexcept nogil
    @cython.locals(roughest=double)
    cdef double _measure(self) noexcept nogil
    cdef void _weigh(self, double roughest) noexcept nogil
    @cython.locals(floor=double)
    cdef void _spread(self, Py_ssize_t start, Py_ssize_t stride) noexcept nogil
    cdef double _jerk_of_nearest_points(self, Py_ssize_t interval) noexcept nogil
    @cython.locals(extra=double)
    cdef void _limit_bends(self, Py_ssize_t interval) noexcept nogil
    @cython.locals(total=double)
    cdef double _unexplained(self, Py_ssize_t interval, Py_ssize_t knot, double low, double high) noexcept nogil

cdef double _outside(double value, double low, double high) noexcept nogil
