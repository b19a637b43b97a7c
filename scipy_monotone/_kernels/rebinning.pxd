cimport cython
from libc cimport math
from . cimport constants
from .points cimport Points

@cython.final
cdef class Rebinning:
    cdef const double[:, :] edges, values, new_edges
    cdef const double[::1] starts, stops
    cdef double[:, :] out
    cdef unsigned char[::1] is_joined
    cdef readonly object is_joined_array
    cdef readonly Points points
    cdef Py_ssize_t bins, new_bins
    cdef double lower, upper
    cdef bint totals

    @cython.locals(is_valid=bint)
    cpdef pack(self, double lower, double upper)
    @cython.locals(
        way=Py_ssize_t, at=Py_ssize_t, is_valid=bint, is_broken=bint, starts_known=bint, left=double, right=double, value=double, mean=double,
    )
    cdef bint _pack_row(self, Py_ssize_t row) noexcept nogil
    cdef inline double _mean_of_total(self, double total, double width) noexcept nogil
    @cython.locals(curves=Py_ssize_t, is_valid=bint)
    cpdef integrate(self, ends, out)
    @cython.locals(piece=Py_ssize_t, left=double, right=double)
    cdef void _integrate_row(self, Py_ssize_t row, Py_ssize_t way) noexcept nogil
    @cython.locals(total=double, covered=double, least=double, greatest=double, is_whole=bint)
    cdef inline double _over(self, Py_ssize_t piece, Py_ssize_t last, double left, double right) noexcept nogil
    cdef inline double _mean_between(self, Py_ssize_t piece, double low, double high) noexcept nogil
    @cython.locals(is_inside=bint)
    cdef double _value_at(self, Py_ssize_t piece, double x) noexcept nogil
    @cython.locals(reached=Py_ssize_t, target=Py_ssize_t, left=double, right=double)
    cdef void _add_bins_of_no_width(self, Py_ssize_t row, Py_ssize_t way) noexcept nogil

@cython.locals(previous=double, rises=bint, falls=bint, is_infinite=bint)
cdef Py_ssize_t _direction(const double[:, :] edges, Py_ssize_t row) noexcept nogil
cdef inline (double, double) _edges_of(const double[:, :] edges, Py_ssize_t row, Py_ssize_t place, Py_ssize_t way) noexcept nogil
