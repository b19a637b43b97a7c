cimport cython

cdef object _SINGLE, _ARRAY, _AS_ARRAY, _EMPTY

@cython.final
@cython.freelist(4)
cdef class Reading:
    cdef readonly object values, unit, zoned, unit_offset

@cython.locals(reading=Reading)
cpdef read(name, value, unit=*, text=*)
@cython.locals(checked=object)
cdef bint _are_plain(items) except -1
@cython.locals(out="double[::1]")
cdef _widened(const float[:] values)
