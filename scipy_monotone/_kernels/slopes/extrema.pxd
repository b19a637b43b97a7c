cimport cython
from . cimport rounding
from .curves cimport Curves

cdef double _EPS, _AGREEMENT, _ALLOWANCE

@cython.locals(rises=bint, falls=bint)
cdef void widen_box(Curves curves) noexcept nogil
cdef int _trend(Curves curves, Py_ssize_t piece) noexcept nogil
cdef bint _turns(Curves curves, Py_ssize_t knot) noexcept nogil
cdef bint _is_smooth(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _bend_error(Curves curves, Py_ssize_t knot) noexcept nogil
