cimport cython
from .. cimport constants
from . cimport rounding
from .curves cimport Curves

cdef double _AGREEMENT, _ALLOWANCE, _ZERO, _WILD

cdef widen_boxes(Curves curves)
@cython.locals(rises=bint, falls=bint)
cdef void _widen(Curves curves, Py_ssize_t first, Py_ssize_t last) noexcept nogil
cdef int _trend(Curves curves, Py_ssize_t piece) noexcept nogil
cdef bint _turns(Curves curves, Py_ssize_t knot) noexcept nogil
cdef bint _is_smooth(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _bend_error(Curves curves, Py_ssize_t knot) noexcept nogil
