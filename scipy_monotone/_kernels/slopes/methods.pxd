cimport cython
from . cimport adaptive, extrema, limiters, neighbours, regions
from ..points cimport Points
from .curves cimport Curves
from .ends cimport Ends
from .equations cimport Equations

cdef Py_ssize_t _PLAIN_PASSES
cdef int _HYMAN

cpdef select_slopes(Points points, end_values, scheme)
cpdef _unrepaired(Curves curves, Ends ends)
cpdef _maximum_order(Curves curves, Ends ends)
@cython.locals(extra_passes=Py_ssize_t)
cpdef _maximum_regularity(Curves curves, Ends ends)
cpdef _adaptive(Curves curves, Ends ends)
