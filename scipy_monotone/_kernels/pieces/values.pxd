cimport cython
from libc cimport math
from .. cimport constants
from . cimport search
from .pieces cimport Pieces
from .search cimport Search

cdef double value_at(Pieces pieces, Py_ssize_t column, double position, Py_ssize_t nu, Search finder) noexcept nogil
@cython.locals(total=double)
cdef double _sum_of_terms(Pieces pieces, Py_ssize_t piece, Py_ssize_t column, double t, Py_ssize_t nu) noexcept nogil
