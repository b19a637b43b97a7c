cimport cython
from libc cimport math
from ..pieces cimport evaluate as plain
from ..pieces cimport one_number, search
from ..pieces.pieces cimport Pieces
from ..pieces.search cimport Search
from . cimport maps
from .maps cimport LogMap

cdef double _WHOLE_POWER

cpdef evaluate(LogMap log_map, Pieces pieces, Py_ssize_t nu, const double[:, ::1] q)
@cython.locals(order=Py_ssize_t)
cpdef at_number(LogMap log_map, Pieces pieces, double x, nu)
cdef double _one_value(LogMap log_map, Pieces pieces, double x, Py_ssize_t nu) noexcept nogil
@cython.locals(exponent=double, is_shifted=bint, may_stop=bint)
cdef double _chain_rule(LogMap log_map, Pieces pieces, Py_ssize_t column, Py_ssize_t nu, double position, double value, double slope, double curvature) noexcept nogil
@cython.locals(power=double, factor=double, side=int)
cdef double _limit_of_power_law(Pieces pieces, Py_ssize_t column, Py_ssize_t nu, double position) noexcept nogil
cdef _map_derivatives(LogMap log_map, Pieces pieces, Py_ssize_t nu, const double[:, ::1] positions, double[:, :, ::1] working)
@cython.locals(out="double[:, ::1]", rows=Py_ssize_t)
cpdef working_levels(LogMap log_map, const double[::1] levels)
cpdef map_positions(LogMap log_map, Pieces pieces, double[::1] positions)
