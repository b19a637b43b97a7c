cimport cython
from .crossings cimport Crossings
from .pieces cimport Pieces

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
