cimport cython
from libc cimport math
from .. cimport constants
from ..points cimport Points
from ..slopes.curves cimport Curves
from . cimport derivatives
from .derivatives cimport Derivatives

@cython.locals(thirds=Points, fits=bint, is_finite=bint, at=Py_ssize_t)
cpdef Points allocate(Points points)
@cython.locals(curves=Curves, at=Py_ssize_t, is_last=bint)
cdef fill(Points thirds, Derivatives knots)
cdef void _fill_interval(Points thirds, Py_ssize_t at, Derivatives knots, Py_ssize_t left) noexcept nogil
cdef double _between(double value, double one, double other) noexcept nogil
