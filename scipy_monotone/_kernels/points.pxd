cimport cython
from libc cimport math

@cython.final
cdef class Points:
    cdef double[::1] x, y, m, d
    cdef double[:, ::1] values
    cdef unsigned char[::1] repaired
    cdef Py_ssize_t[::1] counts, flipped
    cdef Py_ssize_t[:, ::1] facts
    cdef readonly object x_array, d_array, repaired_array
    cdef bint has_jumps
    cdef public object log_map, overridden
    cdef object values_array, facts_array
    cdef readonly Py_ssize_t curves, capacity, size

    cdef check_counts(self)

cdef int _RAISE, _MEAN, _LAST, _JUMP

cpdef Py_ssize_t capacity_for(Py_ssize_t length, int ties)
cpdef Points pack(const double[:, :] x, const double[:, :] y, pinned, bint omit, int ties)

@cython.final
cdef class _Packer:
    cdef const double[:, :] given_x, given_y
    cdef const unsigned char[:, :] given_pins
    cdef double[::1] x, y, m
    cdef unsigned char[::1] pinned
    cdef Py_ssize_t[::1] counts, flipped
    cdef Py_ssize_t capacity, length
    cdef bint has_jumps, has_pins, omit, curves_innermost
    cdef int ties

    @cython.locals(fits=bint)
    cdef prepare(self, Points points, const double[:, :] x, const double[:, :] y, pinned, bint omit, int ties)
    cdef bint pack(self) noexcept nogil
    cdef bint _ascends(self, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
    cdef Py_ssize_t _finish_jumps(self, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
    cdef void _copy_values(self) noexcept nogil
    @cython.locals(missing=Py_ssize_t)
    cdef Py_ssize_t _copy_knots(self, Py_ssize_t curve, Py_ssize_t first) noexcept nogil
    @cython.locals(stop=Py_ssize_t)
    cdef Py_ssize_t _omit_missing(self, Py_ssize_t first) noexcept nogil
    @cython.locals(merged=Py_ssize_t, last=Py_ssize_t)
    cdef Py_ssize_t _merge_ties(self, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
    cdef void _reverse(self, Py_ssize_t low, Py_ssize_t high) noexcept nogil
