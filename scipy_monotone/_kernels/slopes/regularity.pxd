cimport cython
from . cimport limiters, regions
from .curves cimport Curves

cdef Py_ssize_t _PLAIN_PASSES, _REACH

cdef void repair(Curves curves, Py_ssize_t passes) noexcept nogil
@cython.locals(index=Py_ssize_t, centre=Py_ssize_t, wraps=Py_ssize_t)
cdef void _list_changing(Curves curves, Py_ssize_t count) noexcept nogil
