cimport cython
from libc cimport math
from .. cimport constants
from ..constants cimport vectorised
from . cimport ends as end_conditions
from . cimport regions
from .curves cimport Curves
from .ends cimport Ends
from .tridiagonal cimport Tridiagonal

cdef int _HYMAN

cdef inline (double, double, double) _continuity(double h_left, double h_right, double m_left, double m_right) noexcept nogil

@cython.final
cdef class Equations:
    cdef Curves curves
    cdef Ends ends
    cdef Tridiagonal system, response
    cdef double[::1] weights
    cdef bint is_blended

    cdef blend_by(self, double[::1] weights)
    cdef _start_blending(self)
    cdef fix(self, Py_ssize_t[::1] knots)
    cdef fix_known(self)
    @cython.locals(link=double, rhs=double, is_given=bint, limits_ends=bint, knot=Py_ssize_t)
    cdef limit_given(self)
    @cython.locals(is_far=bint, edge=double)
    cdef double _distrust(self, Py_ssize_t knot, double slope) noexcept nogil
    cdef solve(self, Py_ssize_t[:, ::1] stretches)
    @cython.locals(is_long=bint)
    cdef bint _has_rows_of_not_a_knot(self) noexcept nogil
    cdef void _write_end_rows(self) noexcept nogil
    @cython.locals(knot=Py_ssize_t, link=double, rhs=double)
    cdef void _write(self, Py_ssize_t low, Py_ssize_t high, bint has_inner_rows) noexcept nogil
    @cython.locals(lower=double, upper=double, rhs=double)
    cdef inline void _write_inner(self, Py_ssize_t knot, bint blend) noexcept nogil
    @cython.locals(blend=bint)
    cdef inline void _write_end(self, Py_ssize_t end, double lower, double upper, double rhs) noexcept nogil
    cdef inline void _store(self, Py_ssize_t knot, double lower, double upper, double rhs, bint blend) noexcept nogil
    @cython.locals(low=Py_ssize_t)
    cdef void _close_cycles(self, Py_ssize_t[:, ::1] stretches) noexcept nogil
    @cython.locals(lower=double, upper=double, rhs=double)
    cdef double _seam_slope(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void _read_stretch(self, Py_ssize_t low, Py_ssize_t high) noexcept nogil
    cdef inline void _read(self, Py_ssize_t knot, bint is_blended) noexcept nogil

cdef vectorised _write_all_as_inner(Equations equations) noexcept nogil
cdef vectorised _read_all(Equations equations) noexcept nogil
