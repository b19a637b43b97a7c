cimport cython
from .. cimport constants

cdef Py_ssize_t _BEFORE, _HERE, _AFTER, _ALLOWED

@cython.final
cdef class Slab:
    cdef const Py_ssize_t[::1] lengths, strides, starts
    cdef const unsigned char[::1] firsts, seconds
    cdef const double[:, ::1] shares
    cdef readonly Py_ssize_t size, axes, most_lines, split

@cython.final
cdef class Limits:
    cdef Slab slab
    cdef const double[:, ::1] z, shares
    cdef double[:, ::1] means, weights
    cdef double[::1] scales
    cdef Py_ssize_t[::1] members
    cdef const double[::1] before, here, after
    cdef Py_ssize_t stride
    cdef (double, double, double, double) sides
    cdef bint is_across

    @cython.locals(lines=Py_ssize_t, way=Py_ssize_t, least=double, most=double, change=double, gap=double)
    cdef void along(self, Py_ssize_t piece, double[::1] out) noexcept nogil
    @cython.locals(
        last_node=Py_ssize_t, stride=Py_ssize_t, others=Py_ssize_t, run=Py_ssize_t, index=Py_ssize_t,
        entry=Py_ssize_t, before=double, here=double, after=double, sides=(double, double, double, double),
    )
    cdef void across(self, Py_ssize_t node, Py_ssize_t axis, double[::1] up, double[::1] down) noexcept nogil
    cdef inline (double, double, double) _gaps(self, Py_ssize_t entry) noexcept nogil
    @cython.locals(
        index=Py_ssize_t, node=Py_ssize_t, start=Py_ssize_t, first=Py_ssize_t, second=Py_ssize_t,
        before=double, here=double, after=double, before_2=double, here_2=double, after_2=double,
    )
    cdef void _lower_pairs(self, Py_ssize_t axis, double[::1] up, double[::1] down) noexcept nogil
    @cython.locals(before=double, here=double, after=double)
    cdef void _lower_bundles(self, Py_ssize_t axes, double sign, double[::1] limits) noexcept nogil
    @cython.locals(lines=Py_ssize_t, axis=Py_ssize_t, node=Py_ssize_t)
    cdef inline Py_ssize_t _list_bundle(self, Py_ssize_t entry, Py_ssize_t axes) noexcept nogil
    cdef inline void _note(self, Py_ssize_t line, double before, double here, double after, double allowed) noexcept nogil
    @cython.locals(merged=Py_ssize_t, line=Py_ssize_t, bits=Py_ssize_t)
    cdef inline void _scale_bundle(self, Py_ssize_t lines) noexcept nogil
    @cython.locals(bit=Py_ssize_t, row=Py_ssize_t, first=Py_ssize_t, item=Py_ssize_t, limit=double)
    cdef inline double _merge(self, Py_ssize_t lines, Py_ssize_t merged, Py_ssize_t line) noexcept nogil

cdef Py_ssize_t _next_subset(Py_ssize_t bits, Py_ssize_t mask) noexcept nogil
@cython.locals(
    per_left=double, per_right=double, no_left=double, no_right=double, top=double, bottom=double, left=double, right=double
)
cdef double _growth_limit(double before, double here, double after, (double, double, double, double) sides) noexcept nogil
cdef double _scale_within(double allowed, double wanted) noexcept nogil
