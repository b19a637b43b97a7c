cimport cython
from . cimport constants
from .pieces cimport coefficients
from .points cimport Points
from .slopes cimport methods

cdef object _FLOAT, _ARRAY
cdef int _NO_TIES

cdef bint _is_plain(values) except -1
@cython.locals(points=Points)
cpdef fit_curve(x, y, scheme)
