cimport cython
from libc cimport math
from .. cimport constants
from ..points cimport Points
from . cimport maps
from .maps cimport LogMap

cpdef LogMap take_logs(Points points, str log, end_slopes)
cpdef LogMap extend_log_map(LogMap log_map, Points points, Points thirds)
@cython.locals(point=Py_ssize_t)
cdef _undo_logs(Points points, Points thirds, const double[:, ::1] given, const double[::1] shifts, double[:, ::1] values)
@cython.locals(bad=Py_ssize_t)
cdef _log_axis(Points points, str axis, double[::1] values, double[::1] shifts)
@cython.locals(has_zero=bint, joins_zero=bint, least=double)
cdef double _shift(Points points, double[::1] values, Py_ssize_t curve) noexcept nogil
@cython.locals(is_tied=bint)
cdef _refuse_new_ties(Points points, const double[:, ::1] given_x)
@cython.locals(side=Py_ssize_t, knot=Py_ssize_t)
cdef _convert_slopes(LogMap log_map, Points points, double[:, ::1] slopes)
