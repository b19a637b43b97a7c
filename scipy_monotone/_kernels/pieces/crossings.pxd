cimport cython
from libc cimport math
from .. cimport constants

cdef Py_ssize_t _PATIENCE, _BISECTIONS

@cython.final
cdef class Crossings:
    cdef double[:, ::1] terms
    cdef double[:] u, low, high
    cdef Py_ssize_t unsolved[constants.BLOCK_OF_QUERIES]
    cdef Py_ssize_t degree, count

    @cython.locals(size=double)
    cdef void add(self, double low, double high, double below, double above) noexcept nogil
    @cython.locals(bisect=bint)
    cdef void solve(self) noexcept nogil
    @cython.locals(u=double, miss=double, size=double, slope=double, bend=double, low=double, high=double)
    cdef bint _improve(self, Py_ssize_t slot, bint bisect) noexcept nogil
