cimport cython
from libc cimport math
from .. cimport constants
from . cimport thirds
from .knots cimport Knots

@cython.locals(left=bint, right=bint)
cpdef fix_ends(Knots knots, const double[:, :, :] given)
cdef Py_ssize_t _end_knot(Knots knots, Py_ssize_t end, Py_ssize_t inward) noexcept nogil
cdef void _fix(Knots knots, Py_ssize_t end, Py_ssize_t inward, double d, double s) noexcept nogil
cdef void _share_one_interval(Knots knots, Py_ssize_t first) noexcept nogil
cdef bint _turns_back(Knots knots, Py_ssize_t end, Py_ssize_t inward) noexcept nogil
cdef bint _overruns(Knots knots, Py_ssize_t end, Py_ssize_t inward, double used) noexcept nogil
@cython.locals(meets_d=bint, meets_s=bint)
cdef bint _misses(Knots knots, Py_ssize_t end, double d, double s) noexcept nogil
