cimport cython
from libc cimport math
from .pieces cimport Pieces
from .search cimport Search

cdef double _NAN, _INFINITY
cdef Py_ssize_t _BLOCK, _AHEAD

@cython.locals(q="const double[::1]")
cpdef evaluate(Pieces pieces, nu, queries)
cpdef evaluate_rows(
    Pieces pieces, const double[:, ::1] x, const Py_ssize_t[::1] counts, nu, const double[:, ::1] q, out
)

@cython.final
@cython.no_gc
cdef class _Evaluator:
    cdef double[:, :] out
    cdef Search search
    cdef Py_ssize_t nu, piece, aside
    cdef short[256] set_aside
    cdef bint located

    cdef prepare(self, Pieces pieces, nu, Py_ssize_t queries, out)
    @cython.locals(start=Py_ssize_t)
    cdef void evaluate(self, Pieces pieces, const double[::1] q, Py_ssize_t column, Py_ssize_t beyond) noexcept nogil
    @cython.locals(
        row0=Py_ssize_t, row1=Py_ssize_t, row2=Py_ssize_t, row3=Py_ssize_t, piece=Py_ssize_t,
        factor0=double, factor1=double, factor2=double, factor3=double,
        constant=double, linear=double, square=double, cubic=double, value=double,
        left=double, right=double, low=double, high=double, following=double, leading=double,
    )
    cdef Py_ssize_t _sweep(self, Pieces pieces, Py_ssize_t column, const double[::1] q, Py_ssize_t start, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
    cdef double _with_care(self, Pieces pieces, Py_ssize_t column, double position) noexcept nogil

cdef (Py_ssize_t, double) _term(Pieces pieces, Py_ssize_t nu, Py_ssize_t power) noexcept nogil
@cython.locals(total=double)
cdef double _sum_of_terms(Pieces pieces, Py_ssize_t piece, Py_ssize_t column, double t, Py_ssize_t nu) noexcept nogil
