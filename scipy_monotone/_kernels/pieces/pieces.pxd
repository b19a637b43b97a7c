cimport cython
from libc cimport math

cdef double _EPS, _SUBNORMAL
cdef object _FLOAT
cdef Py_ssize_t _LEAST, _GREATEST, _LAST_VALUE, _LAST_SLOPE
cdef int _PERIODIC, _LINEAR, _CONSTANT, _NAN

@cython.final
cdef class Pieces:
    cdef const double[::1] x
    cdef readonly tuple shape
    cdef const double[:, :, :] c
    cdef const double[:, :] anchors
    cdef readonly Py_ssize_t degree, count, columns
    cdef bint periodic, constant, straight, has_tails

    cdef void _set_tails(self, int tails) noexcept
    cdef double width(self, Py_ssize_t piece) noexcept nogil
    cdef double factor(self, Py_ssize_t power, Py_ssize_t nu) noexcept nogil
    @cython.locals(value=double)
    cdef double polynomial(self, Py_ssize_t piece, Py_ssize_t column, double t, Py_ssize_t nu) noexcept nogil
    @cython.locals(total=double)
    cdef double rounding(self, Py_ssize_t piece, Py_ssize_t column, Py_ssize_t nu) noexcept nogil
    cdef (double, double) column_range(self, Py_ssize_t column) noexcept nogil
    cdef double following_value(self, Py_ssize_t piece, Py_ssize_t column) noexcept nogil
    cdef double end_value(self, Py_ssize_t piece, Py_ssize_t column) noexcept nogil
    cdef double held(self, Py_ssize_t piece, Py_ssize_t column, double value) noexcept nogil
    cdef Py_ssize_t last_wide_piece(self) noexcept nogil
    cdef double tail_term(self, int side, Py_ssize_t column, Py_ssize_t power) noexcept nogil
    cdef double wrapped(self, double position) noexcept nogil
