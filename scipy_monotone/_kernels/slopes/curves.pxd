cimport cython
from libc cimport math
from .. cimport constants
from ..points cimport Points

cdef Py_ssize_t[::1] _NO_KNOTS

@cython.final
cdef class Curves:
    cdef const double[::1] x, y, m, known
    cdef const Py_ssize_t[::1] counts
    cdef double[::1] d, slack
    cdef unsigned char[::1] repaired, place
    cdef Py_ssize_t[:, ::1] knot_ranges
    cdef Py_ssize_t[::1] pinned, range_of
    cdef Py_ssize_t size, step, knots
    cdef int limiter
    cdef bint has_jumps, has_known, ends_are_rows, periodic, exact_region, free_extrema, limits_ends

    cdef _view(self, Points points)
    @cython.locals(found=Py_ssize_t, first=Py_ssize_t, knot=Py_ssize_t, is_full=bint)
    cdef _find_ends(self)
    cdef Py_ssize_t _add_range(self, Py_ssize_t found, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    @cython.locals(knot=Py_ssize_t)
    cdef clear_lone_points(self)
    cdef void _clear(self, Py_ssize_t knot) noexcept nogil
    cdef bint is_known(self, Py_ssize_t knot) noexcept nogil
    @cython.locals(total=Py_ssize_t)
    cdef Py_ssize_t knots_in(self, Py_ssize_t[:, ::1] stretches) noexcept nogil
    cdef bint repays_flat_loop(self, Py_ssize_t knots) noexcept nogil
    cdef bint is_at_jump(self, Py_ssize_t end) noexcept nogil
    cdef Py_ssize_t first_of(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t last_of(self, Py_ssize_t knot) noexcept nogil
    cdef bint is_end(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t left_piece(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t right_piece(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t before(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t after(self, Py_ssize_t knot) noexcept nogil
    cdef double width(self, Py_ssize_t piece) noexcept nogil
    cdef double bend(self, Py_ssize_t knot) noexcept nogil
