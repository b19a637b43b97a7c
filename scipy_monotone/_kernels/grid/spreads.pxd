cimport cython
from .envelope cimport Envelope
from .limits cimport Limits, Slab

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
@cython.locals(nodes=Py_ssize_t, earlier=Py_ssize_t, later=Py_ssize_t, entry=Py_ssize_t)
cpdef add_split(const double[:, ::1] z, const double[:, ::1] shares, const double[:, ::1] spreads, double[:, :, ::1] total)
cdef _check_fit(Limits limits, double[:, ::1] spreads)
