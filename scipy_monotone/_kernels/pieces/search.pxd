cimport cython
from libc cimport math
from .. cimport constants

cdef Py_ssize_t _BUCKETS_PER_INTERVAL, _CACHED_BUCKETS, _FEW

cdef Py_ssize_t bisect(const double[::1] edges, Py_ssize_t intervals, double number) noexcept nogil
cdef inline Py_ssize_t _narrow(const double[::1] edges, Py_ssize_t intervals, double number, Py_ssize_t at, Py_ssize_t count) noexcept nogil
cdef inline Py_ssize_t _advance(const double[::1] edges, Py_ssize_t intervals, double number, Py_ssize_t at, Py_ssize_t step) noexcept nogil

@cython.final
@cython.freelist(2)
cdef class Search:
    cdef const double[::1] edges
    cdef int[::1] table
    cdef int found[constants.BLOCK_OF_QUERIES]
    cdef Py_ssize_t intervals, capacity, buckets, until_table
    cdef double start, scale, last_bucket
    cdef bint logarithmic

    cdef reserve(self, Py_ssize_t intervals, Py_ssize_t searches)
    cdef void use(self, const double[::1] edges, Py_ssize_t intervals) noexcept nogil
    @cython.locals(at=Py_ssize_t, count=Py_ssize_t)
    cdef Py_ssize_t find(self, double number) noexcept nogil
    @cython.locals(most=Py_ssize_t, count=Py_ssize_t, at=Py_ssize_t)
    cdef void find_block(self, const double[::1] numbers, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef inline (Py_ssize_t, Py_ssize_t) _candidates(self, double number) noexcept nogil
    cdef void _count_searches(self, Py_ssize_t searches) noexcept nogil
    @cython.locals(earlier=int)
    cdef void _fill_table(self) noexcept nogil
    cdef Py_ssize_t _bucket(self, double number) noexcept nogil
