cimport cython
from . cimport thirds
from .knots cimport Knots

cpdef make_monotone(Knots knots)
cdef void _clip_run(Knots knots, Py_ssize_t first, Py_ssize_t last) noexcept nogil
cdef void _clip_slope(Knots knots, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
cdef void _clip_second_derivative(Knots knots, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
cdef void _shrink_run(Knots knots, Py_ssize_t first, Py_ssize_t last) noexcept nogil
cdef double _share_that_fits(Knots knots, Py_ssize_t interval) noexcept nogil
cdef void _shrink(Knots knots, Py_ssize_t knot, Py_ssize_t inward, double share) noexcept nogil
cdef void _join_ends(Knots knots, Py_ssize_t first, Py_ssize_t last) noexcept nogil
