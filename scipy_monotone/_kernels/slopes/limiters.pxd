cimport cython
from libc cimport math
from .. cimport constants
from . cimport regions
from ..constants cimport vectorised
from .curves cimport Curves

cdef int _BRODLIE, _FRITSCH_BUTLAND, _ARANDIGA_YANEZ, _HYMAN
cdef double _LOG_3

cdef double _fritsch_butland(double ratio) noexcept nogil
cdef inline double _brodlie(double ratio, double h_small, double h_large) noexcept nogil
cdef double _arandiga_yanez(double ratio, double h_small, double h_large) noexcept nogil
@cython.locals(low=double, high=double)
cdef double _three_point(Curves curves, Py_ssize_t end) noexcept nogil
@cython.locals(agree=bint, left_is_small=bint)
cdef inline (double, double, double, double) _by_size(double m_left, double m_right, double h_left, double h_right) noexcept nogil
@cython.locals(small=Py_ssize_t, large=Py_ssize_t)
cdef inline (double, double, double, double) _sides_of(Curves curves, Py_ssize_t knot) noexcept nogil
@cython.locals(small=double, ratio=double, h_small=double, h_large=double)
cdef inline double _local_slope(Curves curves, Py_ssize_t knot, int limiter) noexcept nogil
cdef replace(Curves curves, Py_ssize_t[::1] failing)
cdef replace_pinned(Curves curves)
cdef _replace_by(Curves curves, Py_ssize_t[::1] knots, int limiter)
@cython.locals(
    uneven="Py_ssize_t[::1]", rows="double[:, ::1]", count=Py_ssize_t, knot=Py_ssize_t,
    smaller="double[::1]", mean="double[::1]", power="double[::1]", skew="double[::1]",
    small=double, ratio=double, h_small=double, h_large=double,
)
cdef _replace_by_arandiga_yanez(Curves curves, Py_ssize_t[::1] knots)
cdef take_pchip_slopes(Curves curves)
@cython.locals(small=double, ratio=double, h_small=double, h_large=double)
cdef vectorised _take_brodlie_slopes(Curves curves) noexcept nogil
