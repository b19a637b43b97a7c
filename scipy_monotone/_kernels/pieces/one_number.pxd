cimport cython
from libc cimport math
from .. cimport constants
from . cimport evaluate, integrate, solve
from .pieces cimport Pieces

cdef object _AS_ARRAY, _EMPTY, _FLOAT

cdef as_array(double number)
cpdef value(Pieces pieces, double x, nu)
cdef double _one_value(Pieces pieces, double position, Py_ssize_t nu) noexcept
cpdef integral(Pieces pieces, double a, double b)
cpdef position(Pieces pieces, double level)
cdef bint _is_small(Pieces pieces) noexcept
