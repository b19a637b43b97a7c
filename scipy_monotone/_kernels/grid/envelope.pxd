cimport cython

cdef Py_ssize_t _ROUNDS

@cython.final
cdef class Envelope:
    cdef const Py_ssize_t[::1] strides
    cdef double[:, :, ::1] limits
    cdef double[::1] u
    cdef int[::1] heap, places
    cdef Py_ssize_t size, axes, waiting

    @cython.locals(obeyed=Py_ssize_t, sweep=Py_ssize_t)
    cdef void lower(self, double[::1] u, Py_ssize_t way) noexcept nogil
    @cython.locals(changed=bint, entry=Py_ssize_t, most=double)
    cdef bint _sweep(self, double[::1] u, Py_ssize_t way, Py_ssize_t axis) noexcept nogil
    @cython.locals(before=Py_ssize_t, after=Py_ssize_t)
    cdef void _lower_neighbours(self, Py_ssize_t entry, Py_ssize_t way) noexcept nogil
    @cython.locals(place=Py_ssize_t)
    cdef inline void _lower_to(self, Py_ssize_t entry, double most) noexcept nogil
    @cython.locals(place=Py_ssize_t, child=Py_ssize_t)
    cdef Py_ssize_t _take_least(self) noexcept nogil
    cdef inline void _put(self, Py_ssize_t entry, Py_ssize_t place) noexcept nogil
