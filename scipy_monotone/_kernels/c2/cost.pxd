cimport cython
from .. cimport constants
from ..slopes cimport rounding
from .knots cimport Knots

cdef double _ROUGHNESS_OF_SECANT, _LEAST_ROUGHNESS, _LEAST_WIDTH, _LARGEST_ROUNDING

@cython.final
cdef class Cost:
    cdef Knots knots
    cdef double[::1] turn, width, weight, jerk
    cdef unsigned char[::1] may_curve_up, may_curve_down

    @cython.locals(numbers="double[:, ::1]", flags="unsigned char[:, ::1]")
    cdef _allocate(self, Knots knots)
    cdef void _find_turns(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef double _turn_between(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef double _secant_error(self, Py_ssize_t interval) noexcept nogil
    cdef double _roughness(self, Py_ssize_t interval) noexcept nogil
    @cython.locals(roughest=double)
    cdef void _weigh(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef double _jerk_of_nearest_points(self, Py_ssize_t interval, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _find_bends(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _allow(self, Py_ssize_t interval, double bend) noexcept nogil
    cdef void _allow_end_conditions(self, Py_ssize_t end, Py_ssize_t inward) noexcept nogil
    cdef void _free_if_opposed(self, Py_ssize_t interval, double bend) noexcept nogil
