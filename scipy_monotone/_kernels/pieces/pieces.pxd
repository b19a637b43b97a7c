cimport cython
from libc cimport math
from .. cimport constants, ticks
from . cimport search

cdef object _FLOAT, _UNKNOWN_ANCHORS
cdef int _NAN, _PERIODIC, _LINEAR, _CONSTANT

@cython.final
cdef class Pieces:
    cdef const double[::1] x, numbers
    cdef double origin
    cdef object numbers_array
    cdef const double[:, :, :] c
    cdef const double[:, :] anchors
    cdef const Py_ssize_t[::1] counts
    cdef readonly object x_array, c_array, given_c, anchors_array, counts_array
    cdef readonly tuple shape, c_shape
    cdef readonly Py_ssize_t degree, count, columns
    cdef readonly object tails
    cdef int left, right
    cdef readonly bint is_view, periodic
    cdef bint is_contiguous, has_counts, has_own_knots

    cdef _view_coefficients(self, c)
    cdef _view_breakpoints(self, x, counts)
    cdef _view_anchors(self, anchors)
    cpdef follow(self, numbers, double origin)
    @cython.locals(positions="const double[::1]", unedited=bint, position=double)
    cpdef bint is_current(self, near=*) except -1
    cdef bint _are_unedited(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef last_values(self)
    cdef Py_ssize_t first_of(self, Py_ssize_t column) noexcept nogil
    cdef Py_ssize_t count_of(self, Py_ssize_t column) noexcept nogil
    cdef double width(self, Py_ssize_t piece, Py_ssize_t column) noexcept nogil
    cdef double factor(self, Py_ssize_t power, Py_ssize_t nu) noexcept nogil
    @cython.locals(value=double)
    cdef double polynomial(self, Py_ssize_t piece, Py_ssize_t column, double t, Py_ssize_t nu) noexcept nogil
    @cython.locals(total=double)
    cdef double rounding(self, Py_ssize_t piece, Py_ssize_t column, Py_ssize_t nu) noexcept nogil
    cdef (double, double) column_range(self, Py_ssize_t column) noexcept nogil
    cdef double following_value(self, Py_ssize_t piece, Py_ssize_t column) noexcept nogil
    cdef double end_value(self, Py_ssize_t piece, Py_ssize_t column) noexcept nogil
    cdef double clip_rounding_overshoot(self, Py_ssize_t piece, Py_ssize_t column, double value) noexcept nogil
    @cython.locals(empty=Py_ssize_t)
    cdef bint has_stored_tails(self, Py_ssize_t column) noexcept nogil
    @cython.locals(is_tail=bint)
    cdef Py_ssize_t first_piece(self, Py_ssize_t column) noexcept nogil
    cdef Py_ssize_t last_piece(self, Py_ssize_t column) noexcept nogil
    cdef bint has_tail(self, int side) noexcept nogil
    cdef bint is_straight(self, int side) noexcept nogil
    cdef double tail_term(self, int side, Py_ssize_t column, Py_ssize_t power) noexcept nogil
    cdef double wrapped(self, Py_ssize_t column, double position) noexcept nogil
