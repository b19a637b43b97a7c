cimport cython

cdef Py_ssize_t _SHORT, _WIDEST_STRIDE

@cython.final
cdef class Tridiagonal:
    cdef double[::1] lower, upper, rhs
    cdef double[:, ::1] rows, band
    cdef object band_array
    cdef Py_ssize_t submitted, collected

    @cython.locals(step=Py_ssize_t)
    cdef void submit(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef void solve(self)
    cdef void collect(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef void _halve(self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t step) noexcept nogil

@cython.locals(stride=Py_ssize_t)
cdef Py_ssize_t _stride(Py_ssize_t rows) noexcept nogil
