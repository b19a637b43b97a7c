cimport cython
from libc cimport math
from . cimport limiters, regions, rounding
from .curves cimport Curves
from .ends cimport Ends
from .tridiagonal cimport Tridiagonal

cdef int _BRODLIE
cdef double _STRAIGHT

@cython.final
cdef class Adaptive:
    cdef double[::1] weights

    cdef void weigh(self, Curves curves, Ends ends) noexcept nogil
    cdef void _weigh_inner(self, Curves curves) noexcept nogil
    cdef void _weigh_outer(self, Curves curves) noexcept nogil
    cdef void blend(self, Curves curves, Tridiagonal system) noexcept nogil
    cdef void clip(self, Curves curves) noexcept nogil

cdef double _ramp(double part, double whole) noexcept nogil
cdef double _weight(double before, double own, double after, double left, double right, double secants) noexcept nogil
cdef double _weight_on_cycle(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _weight_at_end(Curves curves, Py_ssize_t end, Py_ssize_t inward) noexcept nogil
cdef double _held(Curves curves, Py_ssize_t piece, Py_ssize_t other, double slope) noexcept nogil
