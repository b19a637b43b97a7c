cimport cython
from ..pieces cimport evaluate as plain
from ..pieces cimport quick, search, values
from ..pieces.pieces cimport Pieces
from ..pieces.search cimport Search
from . cimport maps
from .maps cimport Logs

cpdef evaluate(Logs logs, Pieces pieces, Py_ssize_t nu, const double[:, ::1] q)
@cython.locals(given=double, order=Py_ssize_t)
cpdef call(Logs logs, Pieces pieces, x, nu)
cdef double _one_value(Logs logs, Pieces pieces, double x, Py_ssize_t nu) noexcept nogil
@cython.locals(exponent=double)
cdef double _chain_rule(Logs logs, Py_ssize_t nu, double position, double value, double slope, double curvature) noexcept nogil
cdef _map_derivatives(Logs logs, Pieces pieces, Py_ssize_t nu, const double[:, ::1] positions, double[:, :, ::1] working)
@cython.locals(out="double[:, ::1]", rows=Py_ssize_t)
cpdef working_levels(Logs logs, const double[::1] levels)
cpdef map_positions(Logs logs, Pieces pieces, double[::1] positions)
