cimport cython
from .. cimport constants
from .curves cimport Curves
from .ends cimport Ends
from .tridiagonal cimport Tridiagonal

cdef (double, double, double) _continuity(double h_left, double h_right, double m_left, double m_right) noexcept nogil

@cython.final
cdef class Equations:
    cdef Curves curves
    cdef Ends ends
    cdef Tridiagonal system, response
    cdef double[::1] weights
    cdef bint is_blended

    cdef blend_by(self, double[::1] weights)
    cdef fix(self, Py_ssize_t[::1] knots)
    cdef solve(self, Py_ssize_t[:, ::1] stretches)
    @cython.locals(has_first=bint, has_last=bint, seam=bint)
    cdef void _write(self, Py_ssize_t low, Py_ssize_t high) noexcept nogil
    cdef void _blend(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef void _close_cycles(self, Py_ssize_t[:, ::1] stretches) noexcept nogil
    @cython.locals(lower=double, upper=double, rhs=double)
    cdef double _seam_slope(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _read(self, Py_ssize_t low, Py_ssize_t high) noexcept nogil

cdef void _write_inner(Curves curves, Tridiagonal system, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
