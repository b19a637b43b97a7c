cimport cython
from libc cimport math

cdef Py_ssize_t _SHORT, _WIDEST_STRIDE

@cython.final
cdef class Tridiagonal:
    cdef double[::1] lower, upper, rhs
    cdef double[:, ::1] rows

    @cython.locals(band="double[:, ::1]", size=Py_ssize_t, at=Py_ssize_t)
    cdef solve(self, Py_ssize_t[:, ::1] systems)
    @cython.locals(step=Py_ssize_t)
    cdef Py_ssize_t _reduce(self, Py_ssize_t start, Py_ssize_t stop, double[:, ::1] band, Py_ssize_t at) noexcept nogil
    cdef Py_ssize_t _expand(self, Py_ssize_t start, Py_ssize_t stop, double[:, ::1] band, Py_ssize_t at) noexcept nogil
    cdef void _halve(self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t step) noexcept nogil
    cdef inline void _absorb(self, Py_ssize_t row, Py_ssize_t before, Py_ssize_t after) noexcept nogil

@cython.locals(finite=bint)
cdef bint _all_finite(double[::1] numbers) noexcept nogil
@cython.locals(stride=Py_ssize_t)
cdef Py_ssize_t _stride(Py_ssize_t rows) noexcept nogil
