cimport cython
from libc cimport math
from . cimport rounding
from .curves cimport Curves

cdef (double, double) box(double m_left, double m_right) noexcept nogil
cdef double exact_limit(double other_end, double secant) noexcept nogil
@cython.locals(low=double, high=double)
cdef double nearest_in_box(Curves curves, Py_ssize_t knot) noexcept nogil
@cython.locals(low=double, high=double)
cdef double held_by_piece(Curves curves, Py_ssize_t piece, double slope) noexcept nogil
@cython.locals(count=Py_ssize_t, knot=Py_ssize_t, low=double, high=double)
cdef Py_ssize_t find_outside_box(Curves curves) noexcept nogil
@cython.locals(count=Py_ssize_t, knot=Py_ssize_t)
cdef Py_ssize_t find_failing(Curves curves) noexcept nogil
cdef bint _is_monotone(Curves curves, Py_ssize_t piece) noexcept nogil
cdef void settle_on_exact_edge(Curves curves) noexcept nogil
cdef void _settle(Curves curves, Py_ssize_t piece, Py_ssize_t knot, Py_ssize_t other) noexcept nogil
