cimport cython
from .. cimport constants
from ..progress cimport Progress

@cython.locals(
    limits=Limits, allowed="double[::1]", earlier_scales="double[::1]", last=Py_ssize_t,
    left=double, right=double, wanted=double, scale=double,
)
cpdef order_along(Slab slab, z, shares, double[:, ::1] spreads)
@cython.locals(
    limits=Limits, envelope=Envelope, ordered="const Py_ssize_t[::1]", under="double[::1]",
    start=Py_ssize_t, stop=Py_ssize_t, node=Py_ssize_t, above=double, rises=bint, falls=bint,
    up="double[::1]", down="double[::1]",
)
cpdef order_across(Slab slab, z, shares, double[:, ::1] spreads, axes, nodes)
@cython.locals(nodes=Py_ssize_t, earlier=Py_ssize_t, later=Py_ssize_t, progress=Progress, entry=Py_ssize_t)
cpdef add_split(const double[:, ::1] z, const double[:, ::1] shares, const double[:, ::1] spreads, double[:, :, ::1] total)
cdef _check_fit(Limits limits, double[:, ::1] spreads)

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
    cdef Progress progress
    cdef const double[:, ::1] z, shares
    cdef double[:, ::1] means, weights
    cdef double[::1] scales
    cdef Py_ssize_t[::1] members
    cdef const double[::1] before, here, after
    cdef Py_ssize_t stride
    cdef (double, double, double, double) sides
    cdef bint is_across

    @cython.locals(lines=Py_ssize_t, way=Py_ssize_t, least=double, most=double, change=double, gap=double)
    cdef int along(self, Py_ssize_t piece, double[::1] out) except -1 nogil
    @cython.locals(
        last_node=Py_ssize_t, stride=Py_ssize_t, others=Py_ssize_t, run=Py_ssize_t, index=Py_ssize_t,
        entry=Py_ssize_t, before=double, here=double, after=double, sides=(double, double, double, double),
    )
    cdef int across(self, Py_ssize_t node, Py_ssize_t axis, double[::1] up, double[::1] down) except -1 nogil
    cdef inline (double, double, double) _gaps(self, Py_ssize_t entry) noexcept nogil
    @cython.locals(
        index=Py_ssize_t, node=Py_ssize_t, start=Py_ssize_t, first=Py_ssize_t, second=Py_ssize_t,
        before=double, here=double, after=double, before_2=double, here_2=double, after_2=double,
    )
    cdef void _lower_pairs(self, Py_ssize_t axis, double[::1] up, double[::1] down) noexcept nogil
    @cython.locals(before=double, here=double, after=double)
    cdef inline void _lower_bundle(self, Py_ssize_t lines, double sign, double[::1] limits) noexcept nogil
    @cython.locals(
        before=double, here=double, after=double, paired=Py_ssize_t, lines=Py_ssize_t, first_case=int, differences=int,
    )
    cdef int _lower_bundles(self, Py_ssize_t axes, double[::1] up, double[::1] down) except -1 nogil
    @cython.locals(bit=Py_ssize_t, axis=Py_ssize_t, place=Py_ssize_t, node=Py_ssize_t)
    cdef inline void _weigh_bundle(self, Py_ssize_t entry, Py_ssize_t axes) noexcept nogil
    @cython.locals(lines=Py_ssize_t, axis=Py_ssize_t)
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
@cython.locals(top=double, bottom=double, up=int, down=int)
cdef int _growth_case(double before, double here, double after) noexcept nogil
cdef double _scale_within(double allowed, double wanted) noexcept nogil

cdef Py_ssize_t _ROUNDS
cdef int _CASE_BITS

@cython.final
cdef class Envelope:
    cdef const Py_ssize_t[::1] strides
    cdef double[:, :, ::1] limits
    cdef double[::1] u
    cdef Progress progress
    cdef int[::1] heap, places
    cdef Py_ssize_t size, axes, waiting

    @cython.locals(obeyed=Py_ssize_t, sweep=Py_ssize_t)
    cdef int lower(self, double[::1] u, Py_ssize_t way) except -1 nogil
    @cython.locals(changed=bint, entry=Py_ssize_t, most=double)
    cdef bint _sweep(self, double[::1] u, Py_ssize_t way, Py_ssize_t axis) noexcept nogil
    @cython.locals(before=Py_ssize_t, after=Py_ssize_t)
    cdef void _lower_neighbours(self, Py_ssize_t entry, Py_ssize_t way) noexcept nogil
    @cython.locals(place=Py_ssize_t)
    cdef inline void _lower_to(self, Py_ssize_t entry, double most) noexcept nogil
    @cython.locals(place=Py_ssize_t, child=Py_ssize_t)
    cdef Py_ssize_t _take_least(self) noexcept nogil
    cdef inline void _put(self, Py_ssize_t entry, Py_ssize_t place) noexcept nogil
