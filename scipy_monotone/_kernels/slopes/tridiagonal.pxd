cimport cython
from libc cimport math
from ..constants cimport vectorised

cdef Py_ssize_t _SHORT, _WIDEST_STRIDE, _MANY_SYSTEMS

@cython.final
cdef class Tridiagonal:
    cdef double[::1] lower, upper, rhs, strides
    cdef double[:, ::1] rows
    cdef Py_ssize_t size, step, widest_stride
    cdef bint is_across

    @cython.locals(band="double[:, ::1]", size=Py_ssize_t)
    cdef solve(self, Py_ssize_t[:, ::1] systems, bint fill_most_rows)
    @cython.locals(stride=Py_ssize_t)
    cdef inline Py_ssize_t _stride(self, Py_ssize_t low, Py_ssize_t high) noexcept nogil
    @cython.locals(at=Py_ssize_t, row=Py_ssize_t)
    cdef void _reduce(self, Py_ssize_t[:, ::1] systems, double[:, ::1] band) noexcept nogil
    @cython.locals(at=Py_ssize_t, row=Py_ssize_t)
    cdef void _expand(self, Py_ssize_t[:, ::1] systems, double[:, ::1] band) noexcept nogil
    @cython.locals(row=Py_ssize_t)
    cdef void _prepare_across(self, Py_ssize_t[:, ::1] systems) noexcept nogil
    @cython.locals(gap=Py_ssize_t, row=Py_ssize_t)
    cdef void _halve_along(self, Py_ssize_t low, Py_ssize_t high, Py_ssize_t stride) noexcept nogil
    @cython.locals(gap=Py_ssize_t, row=Py_ssize_t)
    cdef void _expand_along(self, Py_ssize_t low, Py_ssize_t high, Py_ssize_t stride) noexcept nogil
    cdef inline void _absorb(self, Py_ssize_t row, Py_ssize_t before, Py_ssize_t after, bint applies) noexcept nogil
    cdef inline void _substitute(self, Py_ssize_t row, Py_ssize_t before, Py_ssize_t after, bint applies) noexcept nogil

@cython.locals(gap=Py_ssize_t, row=Py_ssize_t)
cdef vectorised _halve_across(Tridiagonal system) noexcept nogil
@cython.locals(gap=Py_ssize_t, row=Py_ssize_t, applies=bint)
cdef vectorised _expand_across(Tridiagonal system) noexcept nogil
@cython.locals(finite=bint)
cdef bint _all_finite(double[::1] numbers) noexcept nogil
