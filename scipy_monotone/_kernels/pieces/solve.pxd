cimport cython
from libc cimport math
from .. cimport constants
from .pieces cimport Pieces
from .search cimport Search

cdef double _SLIGHT_JUMP

@cython.locals(out="double[:, ::1]")
cpdef invert(Pieces pieces, const double[:, ::1] values, bint rises=*)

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
    cdef Py_ssize_t column, first_knot, piece, first, last
    cdef double sign, position, end_rounding

    @cython.locals(flat=bint, is_summed=bint, holds_values=bint)
    cdef bint inspect(self, Pieces pieces, Py_ssize_t column, bint rises) noexcept nogil
    @cython.locals(is_end=bint)
    cdef bint _holds_values(self, Pieces pieces, Py_ssize_t piece) noexcept nogil
    @cython.locals(previous=Py_ssize_t)
    cdef void _find_levels(self, Pieces pieces) noexcept nogil
    cdef void invert(self, Pieces pieces, const double[::1] values, double[:, ::1] out) noexcept nogil
    cdef void _add(self, Pieces pieces, Py_ssize_t at, Py_ssize_t piece, double value) noexcept nogil
    cdef void _solve(self, Pieces pieces, double[:, ::1] out) noexcept nogil
    cdef double _on_tail(self, Pieces pieces, double value) noexcept nogil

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
    cdef void _pass_jump(self, Pieces pieces, Py_ssize_t piece) noexcept nogil
    cdef void _piece(self, Pieces pieces, Py_ssize_t piece) noexcept nogil
    @cython.locals(flat=bint, piece=Py_ssize_t)
    cdef void _tail(self, Pieces pieces, int side) noexcept nogil
    cdef double _reach(self, Pieces pieces, double h, double tolerance) noexcept nogil
    @cython.locals(bound=double)
    cdef double _beyond_roots(self, Py_ssize_t degree) noexcept nogil
    cdef double _root_in_part(self, Py_ssize_t index, Py_ssize_t count, double tolerance) noexcept nogil
    @cython.locals(crosses=bint)
    cdef void _knot(self, double position, double leaving, bint plateau) noexcept nogil
    @cython.locals(repeats=bint)
    cdef void _report(self, double root) noexcept nogil

@cython.final
cdef class Turns:
    cdef Crossings solver
    cdef double[:, ::1] terms
    cdef double[::1] u, values
    cdef Py_ssize_t degree

    cdef double load(self, Pieces pieces, Py_ssize_t piece, Py_ssize_t column) noexcept nogil
    @cython.locals(reach=double)
    cdef double stretch(self, double width) noexcept nogil
    @cython.locals(total=double)
    cdef double value(self, Py_ssize_t nu, double u) noexcept nogil
    @cython.locals(count=Py_ssize_t, kept=Py_ssize_t)
    cdef Py_ssize_t split(self, double stop, double tolerance) noexcept nogil
    @cython.locals(kept=Py_ssize_t)
    cdef Py_ssize_t _keep_roots(self, Py_ssize_t nu, Py_ssize_t count) noexcept nogil
    cdef double crossing(self, Py_ssize_t nu, double level, double low, double high, double start, double stop) noexcept nogil

cdef Py_ssize_t _PATIENCE, _BISECTIONS

@cython.final
cdef class Crossings:
    cdef double[:, ::1] terms
    cdef double[:] u, low, high
    cdef Py_ssize_t unsolved[constants.BLOCK_OF_QUERIES]
    cdef Py_ssize_t degree, count

    @cython.locals(size=double)
    cdef void add(self, double low, double high, double below, double above) noexcept nogil
    @cython.locals(bisect=bint)
    cdef void solve(self) noexcept nogil
    @cython.locals(u=double, miss=double, size=double, slope=double, bend=double, low=double, high=double)
    cdef bint _improve(self, Py_ssize_t slot, bint bisect) noexcept nogil
