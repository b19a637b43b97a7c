cimport cython

@cython.final
cdef class Points:
    cdef double[::1] x, y, m, d
    cdef double[:, ::1] values
    cdef unsigned char[::1] repaired
    cdef Py_ssize_t[::1] counts, flipped
    cdef Py_ssize_t[:, ::1] facts
    cdef readonly object x_array, d_array, repaired_array
    cdef object values_array, facts_array
    cdef readonly Py_ssize_t curves, capacity, size

    cdef check_counts(self)
