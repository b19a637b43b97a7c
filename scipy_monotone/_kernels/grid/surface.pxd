cimport cython
from .. cimport constants

@cython.final
cdef class Surface:
    cdef const double[::1] terms, edges, reaches, fill
    cdef const Py_ssize_t[::1] corners
    cdef Py_ssize_t[constants.MOST_AXES] starts, cells, strides, bits
    cdef Py_ssize_t axes, columns, terms_per_value
    cdef int outside
    cdef bint keeps_range
    cdef double scale
    cdef tuple shape
