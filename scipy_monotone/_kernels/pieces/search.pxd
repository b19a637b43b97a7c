cimport cython
from libc cimport math

cdef Py_ssize_t _BUCKETS_PER_INTERVAL, _CACHED_BUCKETS, _FEW, _SPARE

@cython.locals(found=Py_ssize_t, count=Py_ssize_t, step=Py_ssize_t)
cdef Py_ssize_t bisect(const double[::1] edges, Py_ssize_t intervals, double number) noexcept nogil

@cython.final
cdef class Search:
    cdef const double[::1] edges
    cdef int[::1] table
    cdef int[257] found
    cdef Py_ssize_t intervals, room, buckets, until_table
    cdef double start, scale, last_bucket
    cdef bint logarithmic

    cdef void use(self, const double[::1] edges, Py_ssize_t intervals) noexcept nogil
    cdef Py_ssize_t find(self, double number) noexcept nogil
    @cython.locals(count=Py_ssize_t)
    cdef void find_block(self, const double[::1] numbers, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef Py_ssize_t _begin(self, Py_ssize_t slot, double number) noexcept nogil
    cdef void _advance(self, Py_ssize_t slot, double number, Py_ssize_t step) noexcept nogil
    cdef void _count_searches(self, Py_ssize_t searches) noexcept nogil
    @cython.locals(earlier=int)
    cdef void _fill_table(self) noexcept nogil
    cdef Py_ssize_t _bucket(self, double number) noexcept nogil
