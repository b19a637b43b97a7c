cimport cython
from libc cimport math
from .. cimport constants
from . cimport calculus
from .pieces cimport Pieces
from .search cimport Search

cpdef integrate(Pieces pieces, const double[::1] a, const double[::1] b, double[:, ::1] out)
cdef double integrate_once(Pieces pieces, double a, double b) except? -1

@cython.final
cdef class _Integrator:
    cdef Search search
    cdef double[::1] sums
    cdef double start, stop
    cdef Py_ssize_t first, leaves, column

    cdef prepare(self, Pieces pieces, Py_ssize_t searches, double least, double most)
    cdef void sum_pieces(self, Pieces pieces, Py_ssize_t column) noexcept nogil
    cdef double between(self, Pieces pieces, double a, double b) noexcept nogil
    cdef double _round_cycle(self, Pieces pieces, double a, double b) noexcept nogil
    cdef double _inside(self, Pieces pieces, double a, double b) noexcept nogil
    @cython.locals(mean=double)
    cdef double _part(self, Pieces pieces, Py_ssize_t piece, double a, double b) noexcept nogil
    cdef double _tail(self, Pieces pieces, int side, double t0, double t1) noexcept nogil
