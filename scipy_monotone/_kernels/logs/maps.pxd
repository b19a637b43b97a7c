cimport cython
from libc cimport math
from .. cimport constants
from ..pieces.pieces cimport Pieces
from ..points cimport Points

cdef double _LOG_OF_LARGEST

cdef double forward(double value, double shift) noexcept nogil
cdef double exponential(double power) noexcept nogil
cdef double _in_order(double result, double working, double known, double given) noexcept nogil

@cython.final
cdef class Logs:
    cdef const double[:, ::1] x, y
    cdef const double[::1] x_shifts, y_shifts
    cdef bint log_x, log_y
    cdef readonly str log
    cdef readonly object given

    cdef bint fits(self, Pieces pieces) except -1
    cpdef check(self, Pieces pieces)
    cdef double working_x(self, Pieces pieces, Py_ssize_t row, double x) noexcept nogil
    cdef double user_x(self, Pieces pieces, Py_ssize_t piece, double position) noexcept nogil
    cdef double working_y(self, Py_ssize_t column, double y) noexcept nogil
    cdef double user_y(self, Pieces pieces, Py_ssize_t piece, Py_ssize_t column, double value, bint at_end) noexcept nogil

cpdef Logs take_logs(Points points, str log, end_slopes)
@cython.locals(bad=Py_ssize_t)
cdef _log_axis(Points points, str axis, double[::1] values, double[::1] shifts)
@cython.locals(has_zero=bint, least=double)
cdef double _shift(double[::1] values, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
@cython.locals(tied=Py_ssize_t)
cdef Py_ssize_t _renew_secants(Points points) except? -2
@cython.locals(side=Py_ssize_t, knot=Py_ssize_t)
cdef _convert_slopes(Logs logs, Points points, double[:, ::1] slopes)
