cimport cython
from libc cimport math
from .. cimport constants
from . cimport regions
from .curves cimport Curves

cdef int _BRODLIE, _FRITSCH_BUTLAND, _HYMAN
cdef double _LOG_3

cdef double _fritsch_butland(double ratio) noexcept nogil
cdef double _brodlie(double ratio, double h_small, double h_large) noexcept nogil
cdef double _arandiga_yanez(double ratio, double h_small, double h_large) noexcept nogil
@cython.locals(left_is_small=bint)
cdef inline double _inner_slope(int limiter, double h_left, double h_right, double m_left, double m_right) noexcept nogil
@cython.locals(low=double, high=double)
cdef double _three_point(Curves curves, Py_ssize_t end) noexcept nogil
cdef double _local_slope(Curves curves, Py_ssize_t knot, int limiter) noexcept nogil
cdef replace(Curves curves, Py_ssize_t[::1] failing)
cdef replace_pinned(Curves curves)
cdef take_pchip_slopes(Curves curves)
