cimport cython
from .. cimport constants
from ..pieces cimport search
from ..pieces.search cimport Search
from ..progress cimport Progress

@cython.final
cdef class Surface:
    cdef const double[::1] terms, edges, reaches, fill
    cdef const Py_ssize_t[::1] corners
    cdef Py_ssize_t[constants.MOST_AXES] starts, cells, strides, bits
    cdef Py_ssize_t axes, columns, term_bits, terms_per_value
    cdef const unsigned char[::1] missing
    cdef const double[:, ::1] plain_bounds
    cdef int outside
    cdef bint keeps_range, has_holes
    cdef double scale
    cdef tuple shape

cdef int _ERROR, _FILL, _NEAREST, _MISSING, _BEYOND, _CONTINUED, _VANISHES
cdef Py_ssize_t _BATCH
cdef object _empty, _ndarray, _float64

@cython.locals(
    point=_Point, finder=Search, given="const double[:]", positions="double[:, ::1]", cells="int[:, ::1]",
    count=Py_ssize_t, start=Py_ssize_t, size=Py_ssize_t, axis=Py_ssize_t, steps=Py_ssize_t, progress=Progress,
)
cpdef bint evaluate(Surface surface, coordinates, orders, double[:, ::1] out) except -1
@cython.locals(point=_Point, edges="const double[::1]", out="double[::1]", position=double, value=double)
cpdef evaluate_one(Surface surface, xi, orders)
@cython.locals(start=Py_ssize_t, stop=Py_ssize_t, at=Py_ssize_t)
cdef void _locate(Search finder, const double[:] given, double[::1] positions, int[::1] cells) noexcept nogil
@cython.locals(point=_Point)
cdef _Point _new_point(Surface surface, orders)

@cython.final
cdef class _Point:
    cdef Py_ssize_t[constants.MOST_AXES] orders, steps
    cdef double[constants.MOST_AXES] given, widths
    cdef double[constants.MOST_AXES][4] weights
    cdef Py_ssize_t first_corner, nearest_corner, on_nodes
    cdef int flags
    cdef bint is_derivative

    cdef inline void clear(self) noexcept nogil
    @cython.locals(
        edge=Py_ssize_t, side=Py_ssize_t, width=double, u=double, v=double,
        own=double, change=double, slope=double, other=double,
    )
    cdef inline void place(self, Surface surface, Py_ssize_t axis, Py_ssize_t cell, double position) noexcept nogil
    cdef double _go_beyond(self, Surface surface, Py_ssize_t order, double position, double left, double right) noexcept nogil
    cdef inline bint is_refused(self, Surface surface) noexcept nogil
    @cython.locals(start=Py_ssize_t, at=Py_ssize_t, index=Py_ssize_t, value=double, low=double, high=double, corner=double)
    cdef inline double result(self, Surface surface, Py_ssize_t column) noexcept nogil
    @cython.locals(at=Py_ssize_t, index=Py_ssize_t)
    cdef bint _depends_on_a_hole(self, Surface surface, Py_ssize_t start) noexcept nogil
    cdef bint _has_no_slope(self, Surface surface, Py_ssize_t start) noexcept nogil
    cdef inline double _cubic(self, Py_ssize_t axis, double near, double far, double near_slope, double far_slope) noexcept nogil
    @cython.locals(far=Py_ssize_t)
    cdef inline double _over_one(self, Surface surface, Py_ssize_t at) noexcept nogil
    @cython.locals(far=Py_ssize_t)
    cdef inline double _over_two(self, Surface surface, Py_ssize_t at) noexcept nogil
    @cython.locals(far=Py_ssize_t)
    cdef double _over_many(self, Surface surface, Py_ssize_t axis, Py_ssize_t at) noexcept nogil
