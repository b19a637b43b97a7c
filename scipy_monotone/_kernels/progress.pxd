cdef Py_ssize_t _STEPS

cdef class Progress:
    cdef Py_ssize_t steps

    cdef int advance(self, Py_ssize_t steps) except -1 nogil
