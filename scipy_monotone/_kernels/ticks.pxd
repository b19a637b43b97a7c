cimport cython
from libc.stdint cimport int64_t
from . cimport constants

cdef int64_t _NAT
cdef double _SAFE

@cython.locals(out="double[:, ::1]", ratio=double)
cpdef offsets(const int64_t[:, ::1] ticks, const double[::1] origins, int64_t longer, int64_t shorter)
@cython.locals(whole=int64_t, rest=int64_t, start=int64_t)
cdef double _offset(int64_t tick, double origin, int64_t longer, int64_t shorter, double ratio) noexcept nogil
@cython.locals(misses=Py_ssize_t)
cpdef bint are_shifted(const double[:] offsets, double origin, const double[:] numbers, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
