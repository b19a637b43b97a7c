cimport cython
from libc cimport math

@cython.final
cdef class Knots:
    cdef double[::1] x, y, m, d, s
    cdef unsigned char[::1] d_is_fixed, s_is_fixed
    cdef Py_ssize_t[:, ::1] runs
    cdef Py_ssize_t count, columns, size
    cdef bint periodic

    @cython.locals(numbers="double[:, ::1]", flags="unsigned char[:, ::1]", runs=Py_ssize_t)
    cdef _take(self, const double[:] x, const double[:, :] y)
    @cython.locals(run=Py_ssize_t, finite=bint)
    cdef bint _copy(self, const double[:] x, const double[:, :] y) noexcept nogil
    cdef double width(self, Py_ssize_t interval) noexcept nogil
    cdef Py_ssize_t nearest(self, Py_ssize_t interval, Py_ssize_t first, Py_ssize_t last) noexcept nogil

cdef bint _starts_run(const double[:] x, Py_ssize_t knot) noexcept nogil
