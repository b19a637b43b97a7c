cimport cython
from libc cimport math
from .. cimport constants
from . cimport rounding
from ..constants cimport vectorised
from .curves cimport Curves

cdef (double, double) box(double m_left, double m_right) noexcept nogil
cdef double exact_limit(double other_end, double secant) noexcept nogil
@cython.locals(limits="double[::1]")
cpdef exact_limits(const double[::1] other_ends, const double[::1] secants)
cdef inline (Py_ssize_t, Py_ssize_t) _pieces_beside(Curves curves, Py_ssize_t knot) noexcept nogil
@cython.locals(left=Py_ssize_t, right=Py_ssize_t, low=double, high=double)
cdef double nearest_in_box(Curves curves, Py_ssize_t knot) noexcept nogil
@cython.locals(low=double, high=double)
cdef double held_by_piece(Curves curves, Py_ssize_t piece, double slope) noexcept nogil
@cython.locals(found="Py_ssize_t[::1]", outside="unsigned char[::1]", count=Py_ssize_t, low=Py_ssize_t, knot=Py_ssize_t, marks=object)
cdef Py_ssize_t[::1] outside_box(Curves curves, Py_ssize_t[:, ::1] stretches)
cdef vectorised _mark(const double[::1] m, const double[::1] d, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t left, Py_ssize_t right, unsigned char[::1] outside) noexcept nogil
@cython.locals(left=Py_ssize_t, right=Py_ssize_t)
cdef inline bint _is_out(Curves curves, Py_ssize_t knot) noexcept nogil
@cython.locals(low=double, high=double)
cdef inline bint _is_outside(double slope, double m_left, double m_right) noexcept nogil
@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t[::1] failing_among(Curves curves, Py_ssize_t[::1] knots)
@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t[::1] unless_known_and_in_box(Curves curves, Py_ssize_t[::1] knots)
cdef bint _is_monotone(Curves curves, Py_ssize_t piece) noexcept nogil
cdef settle_on_exact_edge(Curves curves)
cdef void _settle(Curves curves, Py_ssize_t piece, Py_ssize_t knot, Py_ssize_t other) noexcept nogil
