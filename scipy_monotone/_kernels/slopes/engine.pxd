cimport cython
from . cimport equations, extrema, limiters, order, regularity
from .adaptive cimport Adaptive
from .curves cimport Curves
from .ends cimport Ends
from .tridiagonal cimport Tridiagonal

cdef int _ORDER, _REGULARITY, _ADAPTIVE

@cython.final
cdef class _Engine:
    cdef Ends ends
    cdef Tridiagonal system, response
    cdef Adaptive adaptive
    cdef int method
    cdef Py_ssize_t passes
    cdef bint left_overridden, right_overridden

    cdef void start(self, Curves curves) noexcept nogil
    cdef bint advance(self, Curves curves) noexcept nogil
    cdef void _submit(self, Curves curves) noexcept nogil
    cdef bint _collect(self, Curves curves) noexcept nogil
