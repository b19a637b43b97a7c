cimport cython
from libc cimport math
from .. cimport constants
from .curves cimport Curves

cdef double _ARITHMETIC, _EXACT_GRAIN, _LARGEST_SHARE
cdef Py_ssize_t _NEARBY

cdef bint within_rounding(Curves curves, Py_ssize_t knot, double miss) noexcept nogil
@cython.locals(steepest=double)
cdef double _steepest_nearby(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _slope_error(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _solution_error(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _left_share(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double _row_error(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double secant_error(Curves curves, Py_ssize_t piece) noexcept nogil
cdef double _step_error(double start, double stop) noexcept nogil
@cython.locals(digits_fit=bint)
cdef bint _was_float32(double grain, double size, double step) noexcept nogil
@cython.locals(digits=cython.longlong)
cdef double _grain(double number) noexcept nogil
