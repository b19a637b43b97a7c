cimport cython
from .. cimport constants
from ..slopes.curves cimport Curves

cdef double LEAST_MIDDLE

cdef double cut(double near, double far) noexcept nogil

@cython.final
cdef class Derivatives:
    cdef Curves curves
    cdef const double[::1] x, m
    cdef double[::1] d, s, safe_d, safe_s
    cdef unsigned char[::1] d_is_fixed, s_is_fixed

    @cython.locals(numbers="double[:, ::1]", flags="unsigned char[:, ::1]")
    cdef _allocate(self, Curves curves)
    cdef double direction(self, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
    cdef double reach(self, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
    cdef double inner_control(self, Py_ssize_t knot, Py_ssize_t inward, double d, double s) noexcept nogil
    cdef double rise_used(self, Py_ssize_t knot, Py_ssize_t inward, double d, double s) noexcept nogil
    cdef make_monotone(self)
    cdef take_as_safe(self)
    cdef void _clip(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _clip_slope(self, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
    cdef void _clip_second_derivative(self, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
    cdef void _join_ends(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _shrink(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    @cython.locals(safe_left=double, more_left=double, safe_right=double, more_right=double)
    cdef void _fit_in_rise(self, Py_ssize_t left, Py_ssize_t right) noexcept nogil
    @cython.locals(safe=double)
    cdef (double, double) _safe_and_further_use(self, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
    cdef bint _is_seam(self, Py_ssize_t knot) noexcept nogil
    cdef void _move(self, Py_ssize_t knot, double wanted, double allowed) noexcept nogil
