cimport cython
from libc cimport math
from .. cimport constants
from ..progress cimport Progress
from . cimport calculus
from .pieces cimport Pieces
from .search cimport Search

cpdef integrate(Pieces pieces, const double[::1] a, const double[::1] b, double[:, ::1] out)
cdef integrate_once(Pieces pieces, double a, double b, double[::1] out)

cdef class Integrator(Progress):
    cdef Search search
    cdef const double[::1] x
    cdef double[::1] sums
    cdef double start, stop
    cdef Py_ssize_t first, leaves, column

    cdef const double[::1] knots(self, Pieces pieces, Py_ssize_t column)
    @cython.locals(mean=double)
    cdef double part(self, Pieces pieces, Py_ssize_t piece, double a, double b) noexcept nogil
    cdef double tail(self, Pieces pieces, int side, double a, double b) noexcept nogil
    @cython.locals(least=double, most=double)
    cdef fill(self, Pieces pieces, Py_ssize_t first, Py_ssize_t beyond, const double[::1] a, const double[::1] b, double[:, ::1] out)
    cdef prepare(self, Pieces pieces, Py_ssize_t column, Py_ssize_t searches, double least, double most)
    cdef int sum_pieces(self, Pieces pieces, Py_ssize_t column) except -1 nogil
    cdef double between(self, Pieces pieces, double a, double b) noexcept nogil
    cdef double _round_cycle(self, Pieces pieces, double a, double b) noexcept nogil
    cdef double _inside(self, Pieces pieces, double a, double b) noexcept nogil
