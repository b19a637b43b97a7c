cimport cython
from libc cimport math
from .. cimport constants
from ..pieces cimport search
from ..pieces.pieces cimport Pieces
from ..pieces.search cimport Search

cdef double _LOG_OF_LARGEST, _CLEAR

cdef double forward(double value, double shift) noexcept nogil
cdef double exponential(double power) noexcept nogil
cdef double _in_order(double result, double working, double known, double given) noexcept nogil

@cython.locals(ties=Py_ssize_t)
cdef bint _has_ties(const double[:, ::1] x) noexcept

@cython.final
cdef class LogMap:
    cdef const double[:, ::1] x, y
    cdef const double[::1] x_shifts, y_shifts
    cdef bint log_x, log_y, has_jumps
    cdef readonly str log
    cdef readonly object given

    cdef bint fits(self, Pieces pieces) except -1
    cpdef check(self, Pieces pieces)
    cdef double working_x(self, Pieces pieces, Py_ssize_t row, Py_ssize_t count, double x) noexcept nogil
    cdef double _beside_jump(self, Pieces pieces, Py_ssize_t row, Py_ssize_t count, double x, double position) noexcept nogil
    cdef double user_x(self, Pieces pieces, Py_ssize_t piece, double position) noexcept nogil
    cdef double working_y(self, Py_ssize_t column, double y) noexcept nogil
    cpdef double zero_level(self, Py_ssize_t column) noexcept nogil
    cdef double user_y(self, Pieces pieces, Py_ssize_t piece, Py_ssize_t column, double value, bint at_end) noexcept nogil

cdef bint on_tail(Pieces pieces, Py_ssize_t column, double position) noexcept nogil
@cython.locals(is_inside=bint)
cdef double in_period(Pieces pieces, Py_ssize_t row, double position) noexcept nogil
@cython.locals(out="double[:, ::1]")
cdef working_positions(LogMap log_map, Pieces pieces, const double[:, ::1] q)
@cython.locals(row=Py_ssize_t)
cdef map_values(LogMap log_map, Pieces pieces, const double[:, ::1] positions, double[:, ::1] out)
@cython.locals(piece=Py_ssize_t, position=double, left=double, right=double, low=double, high=double, at_end=bint)
cdef void _map_column(LogMap log_map, Pieces pieces, Search finder, Py_ssize_t column, const double[::1] positions, double[:, ::1] out) noexcept nogil
