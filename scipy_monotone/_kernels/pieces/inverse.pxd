cimport cython
from libc cimport math
from .. cimport constants
from .crossings cimport Crossings
from .pieces cimport Pieces
from .search cimport Search
from .turns cimport Turns

cdef double _SLIGHT_JUMP

@cython.locals(out="double[:, ::1]")
cpdef invert(Pieces pieces, const double[:, ::1] values)

@cython.final
cdef class _Inverter:
    cdef Turns turns
    cdef Search search
    cdef Crossings solver
    cdef Py_ssize_t waiting_at[constants.BLOCK_OF_QUERIES]
    cdef Py_ssize_t waiting_in[constants.BLOCK_OF_QUERIES]
    cdef double[:, ::1] rows
    cdef double[::1] levels, stops
    cdef Py_ssize_t[::1] leftmost
    cdef Py_ssize_t column, piece
    cdef double sign, position, end_rounding

    @cython.locals(flat=bint, is_summed=bint)
    cdef bint inspect(self, Pieces pieces, Py_ssize_t column) noexcept nogil
    cdef void invert(self, Pieces pieces, const double[::1] values, double[:, ::1] out) noexcept nogil
    cdef void _add(self, Pieces pieces, Py_ssize_t at, Py_ssize_t piece, double value) noexcept nogil
    cdef void _solve(self, Pieces pieces, double[:, ::1] out) noexcept nogil
    cdef double _on_tail(self, Pieces pieces, double value) noexcept nogil
