cimport cython
from libc cimport math
from .. cimport constants

cdef Py_ssize_t _BEFORE, _OWN, _AFTER, _RHS, _ROW, _SHORT, _WIDEST_STRIDE

@cython.final
cdef class Blocks:
    cdef double[:, ::1] rows
    cdef bint periodic

    cdef void clear(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void add(self, Py_ssize_t interval, double[:, ::1] terms) noexcept nogil
    cdef double solution(self, Py_ssize_t knot, Py_ssize_t unknown) noexcept nogil
    @cython.locals(band="double[:, ::1]", size=Py_ssize_t, at=Py_ssize_t)
    cdef solve(self, Py_ssize_t[:, ::1] systems)
    @cython.locals(stride=Py_ssize_t)
    cdef Py_ssize_t _stride(self, Py_ssize_t intervals) noexcept nogil
    cdef Py_ssize_t _knots_left(self, Py_ssize_t intervals) noexcept nogil
    @cython.locals(step=Py_ssize_t)
    cdef Py_ssize_t _reduce(self, Py_ssize_t first, Py_ssize_t last, double[:, ::1] band, Py_ssize_t at) noexcept nogil
    cdef Py_ssize_t _expand(self, Py_ssize_t first, Py_ssize_t last, double[:, ::1] band, Py_ssize_t at) noexcept nogil
    cdef inline void _eliminate(self, Py_ssize_t knot, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef inline void _absorb(self, Py_ssize_t row, Py_ssize_t top, Py_ssize_t toward, Py_ssize_t back) noexcept nogil
    cdef inline double _mix(self, Py_ssize_t top, Py_ssize_t entry, double upper, double lower) noexcept nogil
    @cython.locals(row=Py_ssize_t, known=double)
    cdef inline void _substitute(self, Py_ssize_t knot, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef void _join_ends(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil

cdef Py_ssize_t _row_left(Py_ssize_t first, Py_ssize_t last, Py_ssize_t stride, Py_ssize_t index) noexcept nogil
cdef double _reciprocal(double pivot) noexcept nogil
