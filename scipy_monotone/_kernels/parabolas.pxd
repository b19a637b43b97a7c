cimport cython
from libc cimport math
from . cimport constants
from .constants cimport vectorised
from .points cimport Points

@cython.locals(ends="double[:, ::1]", step=Py_ssize_t, before=double)
cpdef monotone_ends(Points points, const unsigned char[::1] is_joined, bint are_level, double lower, double upper)
cdef vectorised _hold_edges(Points points, bint are_level, double lower, double upper) noexcept nogil
@cython.locals(is_free=bint)
cdef inline double _held(double value, double before, double after, bint is_level, double lower, double upper) noexcept nogil
cdef vectorised _draw_in(Points points, double[::1] starts, double[::1] stops) noexcept nogil
cdef inline double _between(double value, double one, double other) noexcept nogil
