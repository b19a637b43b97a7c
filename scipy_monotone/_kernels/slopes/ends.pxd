cimport cython
from libc cimport math
from .curves cimport Curves

cdef int _NOT_A_KNOT, _SECANT, _SLOPE, _CURVATURE
cdef double _EPS, _NAN

@cython.final
cdef class Ends:
    cdef const double[:, :] values
    cdef const unsigned char[::1] flipped
    cdef int at_start, at_stop
    cdef bint has_values

    cdef int condition(self, Curves curves, int side) noexcept nogil
    cdef double value(self, Curves curves, int side) noexcept nogil
    cdef bint is_not_a_knot(self, Curves curves, int side) noexcept nogil
    cdef (double, double) equation(self, Curves curves, int side) noexcept nogil
    cdef bint is_overridden(self, Curves curves, int side) noexcept nogil
