cimport cython
from libc cimport math
from .. cimport constants
from ..pieces.integrate cimport Integrator
from ..pieces.pieces cimport Pieces
from . cimport maps
from .maps cimport LogMap

cdef double _GENTLE, _OUT_OF_RANGE, _AT_KINK
cdef Py_ssize_t _MOST_PANELS

cpdef integrate(LogMap log_map, Pieces pieces, const double[:, ::1] a, const double[:, ::1] b)

cdef class _LogIntegrator(Integrator):
    cdef LogMap log_map
    cdef double[::1] terms
    cdef const double[:] nodes, weights
    cdef double shift, zero
    cdef Py_ssize_t piece
    cdef bint at_end, on_tail

    cdef const double[::1] knots(self, Pieces pieces, Py_ssize_t column)
    cdef double part(self, Pieces pieces, Py_ssize_t piece, double a, double b) noexcept nogil
    cdef double tail(self, Pieces pieces, int side, double a, double b) noexcept nogil
    cdef double _distance(self, double a, double b) noexcept nogil
    cdef double _rise(self, double t) noexcept nogil
    cdef double _cubic(self, double t) noexcept nogil
    cdef double _slope(self, double t) noexcept nogil
    cdef double _bend(self, double t) noexcept nogil
    cdef double _user_y(self, Pieces pieces, double t) noexcept nogil
    @cython.locals(done=double, step=double, total=double)
    cdef double _in_panels(self, Pieces pieces, double knot, double x, double reach) noexcept nogil
    @cython.locals(falls=bint)
    cdef bint _has_vanished(self, double t, double way) noexcept nogil
    @cython.locals(change=double)
    cdef bint _is_gentle(self, double t, double radius, double width) noexcept nogil
    @cython.locals(total=double)
    cdef double _gauss(self, Pieces pieces, double x, double start, double middle, double radius) noexcept nogil
    cdef double _x_beyond(self, double a, double along) noexcept nogil
    @cython.locals(edge=double, reach=double, is_settled=bint)
    cdef double _endless_cubic(self, Pieces pieces, int side, double knot, double x) noexcept nogil
    @cython.locals(reaches_zero=bint, length=double, rate=double, reach=double, size=double)
    cdef double _endless(self, Pieces pieces, int side, double knot, double x) noexcept nogil
