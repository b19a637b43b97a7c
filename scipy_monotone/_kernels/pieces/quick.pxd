cimport cython
from libc cimport math
from .. cimport constants
from . cimport evaluate, integrate, solve
from .pieces cimport Pieces

cdef object _FLOAT, _EMPTY, _ARRAY
cdef tuple _NUMPY_NUMBERS

cdef bint is_number(value) except -1
cdef bint is_short_array(value) except -1
cdef bint _serves(Pieces pieces, Py_ssize_t size) except -1
cdef as_array(double number)
@cython.locals(position=double, order=Py_ssize_t)
cpdef call(Pieces pieces, x, nu)
cdef double _one_value(Pieces pieces, double position, Py_ssize_t nu) noexcept
@cython.locals(start=double, stop=double)
cpdef integral(Pieces pieces, a, b)
cpdef position_of(Pieces pieces, value)
