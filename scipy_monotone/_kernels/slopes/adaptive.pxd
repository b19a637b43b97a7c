cimport cython
from libc cimport math
from . cimport regions, rounding
from ..constants cimport vectorised
from .curves cimport Curves
from .ends cimport Ends

cdef double _STRAIGHT

@cython.locals(weights="double[::1]", bends="double[::1]", side=Py_ssize_t)
cdef double[::1] weigh(Curves curves, Ends ends)
cdef vectorised _weigh_inner(Curves curves, double[::1] bends, double[::1] weights) noexcept nogil
cdef void _weigh_ends(Curves curves, Py_ssize_t first, Py_ssize_t last, double[::1] bends, double[::1] weights) noexcept nogil
cdef vectorised _weigh_end_row(Curves curves, Py_ssize_t start, Py_ssize_t inward, double[::1] bends, double[::1] weights) noexcept nogil
cdef inline void _weigh_outer(Curves curves, Py_ssize_t end, Py_ssize_t inward, double[::1] bends, double[::1] weights) noexcept nogil
cdef vectorised _mark_weighted(const double[::1] weights, unsigned char[::1] repaired) noexcept nogil
@cython.locals(clipped="double[::1]")
cdef clip(Curves curves, Py_ssize_t[::1] knots)
cdef inline double _ramp(double part, double whole) noexcept nogil
cdef inline double _weight(double before, double own, double after, double left, double right, double secants) noexcept nogil
cdef double _weight_on_cycle(Curves curves, Py_ssize_t knot) noexcept nogil
cdef inline double _weight_at_end(Curves curves, Py_ssize_t end, Py_ssize_t inward, double[::1] bends) noexcept nogil
cdef double _held(Curves curves, Py_ssize_t piece, Py_ssize_t other, double slope) noexcept nogil
