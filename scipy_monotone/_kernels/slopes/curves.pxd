cimport cython

@cython.final
cdef class Curves:
    cdef const double[::1] x, y, m
    cdef const Py_ssize_t[::1] counts
    cdef double[::1] d, slack
    cdef unsigned char[::1] repaired
    cdef int[::1] pending, failing
    cdef Py_ssize_t[::1] pending_counts
    cdef readonly Py_ssize_t size, count
    cdef Py_ssize_t room, curve, first, last
    cdef int limiter
    cdef readonly bint periodic, exact_region, free_extrema

    cdef void select(self, Py_ssize_t curve) noexcept nogil
    cdef bint is_end(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t left_piece(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t right_piece(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t before(self, Py_ssize_t knot) noexcept nogil
    cdef Py_ssize_t after(self, Py_ssize_t knot) noexcept nogil
    cdef double width(self, Py_ssize_t piece) noexcept nogil
    cdef double bend(self, Py_ssize_t knot) noexcept nogil
    @cython.locals(stop=Py_ssize_t)
    cdef void list_pending(self, Py_ssize_t low, Py_ssize_t high, bint with_repaired) noexcept nogil
    @cython.locals(index=Py_ssize_t, centre=Py_ssize_t, wraps=Py_ssize_t)
    cdef void list_around_failing(self, Py_ssize_t count, Py_ssize_t radius) noexcept nogil
