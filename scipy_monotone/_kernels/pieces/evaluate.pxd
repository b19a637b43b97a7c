cimport cython
from .. cimport constants
from ..constants cimport vectorised
from .pieces cimport Pieces
from .search cimport Search
from libc cimport math
from . cimport search

cdef Py_ssize_t _AHEAD, _MANY_COLUMNS

cdef object _EMPTY, _CONTIGUOUS

@cython.locals(shape=tuple, positions="const double[::1]", column="double[::1]")
cpdef values(Pieces pieces, nu, q)
cpdef evaluate(Pieces pieces, nu, const double[::1] q, out)
@cython.locals(evaluator=_Evaluator, is_wide=bint)
cdef _fill(Pieces pieces, nu, const double[::1] q, double[:, :] out, out_array)
@cython.locals(evaluator=_Evaluator)
cpdef evaluate_rows(Pieces pieces, nu, const double[:, ::1] q, out)

cdef inline double _horner(double cubic, double square, double linear, double start, double t) noexcept nogil
cdef (Py_ssize_t, double) _term(Pieces pieces, Py_ssize_t nu, Py_ssize_t power) noexcept nogil

@cython.final
@cython.no_gc
@cython.freelist(2)
cdef class _Evaluator:
    cdef double[:, :] out
    cdef Search search
    cdef Py_ssize_t nu, piece, aside, row0, row1, row2, row3
    cdef double factor0, factor1, factor2, factor3
    cdef int set_aside[constants.BLOCK_OF_QUERIES]
    cdef bint located

    cdef prepare(self, Pieces pieces, nu, Py_ssize_t queries, double[:, :] out)
    @cython.locals(piece=Py_ssize_t)
    cdef across(self, Pieces pieces, const double[::1] q, const double[:, :, ::1] c, const double[::1] last_values, double[:, ::1] out)
    @cython.locals(start=Py_ssize_t, x="const double[::1]")
    cdef void down(self, Pieces pieces, const double[::1] q, Py_ssize_t column, Py_ssize_t beyond) noexcept nogil
    @cython.locals(
        piece=Py_ssize_t, constant=double, linear=double, square=double, cubic=double, value=double,
        left=double, right=double, low=double, high=double, following=double, leading=double,
    )
    cdef Py_ssize_t _sweep(
        self, Pieces pieces, const double[::1] x, Py_ssize_t count, Py_ssize_t column,
        const double[::1] q, Py_ssize_t start, Py_ssize_t first, Py_ssize_t stop,
    ) noexcept nogil

cdef vectorised _fill_row(_Evaluator evaluator, const double[:, :, ::1] c, Py_ssize_t piece, double t, double[:, ::1] out, Py_ssize_t at) noexcept nogil
cdef inline bint _overshoots(double value, double start, double stop) noexcept nogil
@cython.locals(is_last=bint, overshoots=Py_ssize_t)
cdef vectorised _clip_row(Pieces pieces, const double[:, :, ::1] c, Py_ssize_t piece, const double[::1] last_values, double[:, ::1] out, Py_ssize_t at) noexcept nogil

cdef double value_at(Pieces pieces, Py_ssize_t column, double position, Py_ssize_t nu, Search finder) noexcept nogil
@cython.locals(total=double)
cdef double _sum_of_terms(Pieces pieces, Py_ssize_t piece, Py_ssize_t column, double t, Py_ssize_t nu) noexcept nogil
