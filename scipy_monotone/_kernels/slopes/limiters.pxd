cimport cython
from libc cimport math
from . cimport regions
from .curves cimport Curves

cdef int _BRODLIE, _FRITSCH_BUTLAND, _HYMAN
cdef double _LOG_3

cdef double _fritsch_butland(double ratio) noexcept nogil
cdef double _brodlie(double ratio, double h_small, double h_large) noexcept nogil
cdef double _arandiga_yanez(double ratio, double h_small, double h_large) noexcept nogil
@cython.locals(low=double, high=double)
cdef double _three_point(Curves curves, Py_ssize_t knot) noexcept nogil
cdef double local_slope(Curves curves, Py_ssize_t knot, int limiter) noexcept nogil
cdef void replace_failing(Curves curves, Py_ssize_t count) noexcept nogil
cdef void replace_pinned(Curves curves) noexcept nogil
