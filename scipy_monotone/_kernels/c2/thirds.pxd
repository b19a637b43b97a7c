from .knots cimport Knots

cdef double _LEAST_MIDDLE

cdef double cut(double near, double far) noexcept nogil
cdef double direction(Knots knots, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
cdef double reach(Knots knots, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
cdef double inner_control(Knots knots, Py_ssize_t knot, Py_ssize_t inward, double d, double s) noexcept nogil
cdef double rise_used(Knots knots, Py_ssize_t knot, Py_ssize_t inward, double d, double s) noexcept nogil
cdef double usable(double rise) noexcept nogil
cdef (double, double) leanest(Knots knots, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
cdef double least_rise_used(Knots knots, Py_ssize_t knot, Py_ssize_t inward) noexcept nogil
