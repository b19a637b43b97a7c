from . cimport limiters, regions
from .curves cimport Curves

cdef void repair(Curves curves) noexcept nogil
