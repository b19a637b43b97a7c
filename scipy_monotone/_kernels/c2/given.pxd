cimport cython
from libc cimport math
from .. cimport constants
from ..slopes.curves cimport Curves
from ..slopes.ends cimport Ends
from .derivatives cimport Derivatives

cdef double _FAR_TOO_LARGE

@cython.locals(curves=Curves, end=Py_ssize_t, knot=Py_ssize_t)
cdef impose_slopes(Derivatives knots, Ends ends)
@cython.locals(size=double, far=double)
cdef void _propose_for_slope(Derivatives knots, Curves curves, Py_ssize_t knot) noexcept nogil
@cython.locals(curves=Curves, end=Py_ssize_t, knot=Py_ssize_t, s=double)
cdef impose_second_derivatives(Derivatives knots, Ends ends)
cdef void _propose_second_derivative(Derivatives knots, Py_ssize_t end, double s) noexcept nogil
@cython.locals(left=bint, right=bint, end=Py_ssize_t, knot=Py_ssize_t, value=double)
cdef tuple overridden(Curves curves, Ends ends, double[::1] found)
@cython.locals(end=Py_ssize_t, inward=Py_ssize_t, knot=Py_ssize_t)
cdef (Py_ssize_t, Py_ssize_t) _end_of_table(Curves curves, Py_ssize_t index) noexcept nogil
cdef bint _differ(double found, double given) noexcept nogil
cdef double _fall_back(double size, double far, double modest) noexcept nogil
