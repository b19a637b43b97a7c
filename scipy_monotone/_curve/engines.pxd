cimport cython
from .._kernels.pieces cimport evaluate as plain
from .._kernels.pieces cimport one_number
from .._kernels.pieces.pieces cimport Pieces

cdef class Engine:
    cdef public object dtype, shape, count
    cdef public Pieces pieces

cdef class Kernels(Engine):
    pass

cdef class Fallback(Engine):
    cdef object _unchecked

cdef class LogKernels(Engine):
    cdef object _log_map, _working

@cython.locals(engine=Engine)
cpdef current_engine(views, extrapolate, near)
