cimport cython
from libc cimport math
from .curves cimport Curves
from .ends cimport Ends
from .tridiagonal cimport Tridiagonal

@cython.locals(knot=Py_ssize_t, has_first=Py_ssize_t, has_last=Py_ssize_t)
cdef void write(Curves curves, Ends ends, Tridiagonal system) noexcept nogil
cdef (double, double, double) _continuity(double h_left, double h_right, double m_left, double m_right) noexcept nogil
@cython.locals(knot=Py_ssize_t, lower=double, upper=double)
cdef void _move_known_slopes(Curves curves, Tridiagonal system, Py_ssize_t stop) noexcept nogil
@cython.locals(finite=bint)
cdef bint read(Curves curves, Tridiagonal system) noexcept nogil
cdef bint has_open_seam(Curves curves) noexcept nogil
cdef void write_response(Curves curves, Tridiagonal system, Tridiagonal response) noexcept nogil
@cython.locals(lower=double, upper=double, rhs=double)
cdef void close_cycle(Curves curves, Tridiagonal response, double weight, double local_slope) noexcept nogil
