cimport cython
from libc cimport math
from . cimport constants
from .constants cimport vectorised

cdef object _EMPTY, _ZEROS, _INDEX

@cython.final
cdef class Points:
    cdef double[::1] x, y, m, d, known
    cdef double[:, ::1] values
    cdef unsigned char[::1] repaired
    cdef Py_ssize_t[::1] counts, flipped
    cdef Py_ssize_t[:, ::1] facts
    cdef readonly object x_array, d_array, repaired_array, known_array
    cdef readonly bint has_gaps, has_jumps, has_moved, has_known, has_pins
    cdef public object log_map, overridden
    cdef object values_array, facts_array
    cdef readonly Py_ssize_t curves, capacity, size
    cdef Py_ssize_t irregular_pieces, narrow_pieces

    cdef take_known(self, slopes)
    cdef check_counts(self)
    cdef bint find_secants(self) noexcept nogil

@cython.locals(irregular=Py_ssize_t)
cdef vectorised _find_secants(Points points) noexcept nogil
cdef inline bint _are_finite(double first, double second) noexcept nogil

cdef int _RAISE, _MEAN, _LAST, _JUMP

cpdef Py_ssize_t capacity_for(Py_ssize_t length, int ties)
@cython.locals(length=Py_ssize_t, curves=Py_ssize_t, descends=bint, is_tidy=bint, tidier=_Tidier)
cpdef Points pack(x, y, bint omit, int ties, pinned=*, known=*)

@cython.final
cdef class _Tidier:
    cdef double[:, ::1] x, y, known
    cdef unsigned char[:, ::1] pinned
    cdef Py_ssize_t length, merged_slopes
    cdef bint omit, has_known, has_pins
    cdef int ties

    cdef bint tidy(self, Points points) noexcept nogil
    @cython.locals(count=Py_ssize_t, is_refused=bint)
    cdef Py_ssize_t _omit_missing(self, Points points, Py_ssize_t curve) noexcept nogil
    @cython.locals(merged=Py_ssize_t, last=Py_ssize_t)
    cdef Py_ssize_t _merge_ties(self, Py_ssize_t curve, Py_ssize_t count) noexcept nogil
    cdef void _merge_known(self, Py_ssize_t curve, Py_ssize_t point, Py_ssize_t target) noexcept nogil
    cdef void _reverse(self, Py_ssize_t curve, Py_ssize_t count) noexcept nogil
    cdef bint _ascends(self, Py_ssize_t curve, Py_ssize_t count) noexcept nogil
    cdef Py_ssize_t _finish_jumps(self, Points points, Py_ssize_t curve, Py_ssize_t count) noexcept nogil
    cdef void _set_apart(self, Py_ssize_t curve, Py_ssize_t lone, Py_ssize_t inner) noexcept nogil
    cdef void _pad(self, Points points, Py_ssize_t curve, Py_ssize_t count) noexcept nogil
    cdef inline void _copy(self, Py_ssize_t curve, Py_ssize_t source, Py_ssize_t target) noexcept nogil
