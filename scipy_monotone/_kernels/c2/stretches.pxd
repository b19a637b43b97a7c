cimport cython
from ..slopes.curves cimport Curves

cdef Py_ssize_t _RADIUS, _PASSES_PER_GROWTH, _SHORT

@cython.final
cdef class Stretches:
    cdef Curves curves
    cdef Py_ssize_t[::1] run, low, high, follows_change, is_exact, runs
    cdef unsigned char[::1] has_changed
    cdef Py_ssize_t count, knots, unsettled, passes

    @cython.locals(lists="Py_ssize_t[:, ::1]")
    cdef _start(self, Curves curves)
    cdef Py_ssize_t intervals_in(self, Py_ssize_t run) noexcept nogil
    @cython.locals(has_changes=bint, is_local=bint)
    cdef void plan(self) noexcept nogil
    cdef void _add(self, Py_ssize_t run, Py_ssize_t low, Py_ssize_t high, bint follows_change) noexcept nogil
    cdef void _add_around_changes(self, Py_ssize_t run, Py_ssize_t intervals) noexcept nogil
    cdef void _fit_to_ends(self, Py_ssize_t start, Py_ssize_t intervals) noexcept nogil
