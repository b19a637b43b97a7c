cimport cython
from libc cimport math
from .. cimport constants
from .crossings cimport Crossings
from .pieces cimport Pieces
from .turns cimport Turns

cdef double _NEAR

cpdef find_roots(Pieces pieces, const double[::1] levels, bint jumps)

@cython.final
cdef class _Finder:
    cdef Turns turns
    cdef double[::1] found
    cdef double level, arriving
    cdef Py_ssize_t column, count
    cdef bint jumps, on_plateau

    cdef void walk(self, Pieces pieces, Py_ssize_t column, double level) noexcept nogil
    cdef void _piece(self, Pieces pieces, Py_ssize_t piece) noexcept nogil
    @cython.locals(flat=bint)
    cdef void _tail(self, Pieces pieces, int side) noexcept nogil
    cdef double _reach(self, Pieces pieces, double h, double tolerance) noexcept nogil
    @cython.locals(bound=double)
    cdef double _beyond_roots(self, Py_ssize_t degree) noexcept nogil
    cdef double _root_in_part(self, Py_ssize_t index, Py_ssize_t count, double tolerance) noexcept nogil
    @cython.locals(crosses=bint)
    cdef void _knot(self, double position, double leaving, bint plateau) noexcept nogil
    @cython.locals(repeats=bint)
    cdef void _report(self, double root) noexcept nogil
