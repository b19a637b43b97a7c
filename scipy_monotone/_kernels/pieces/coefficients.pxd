cimport cython
from libc cimport math
from .. cimport constants

@cython.locals(intact=bint, columns_innermost=bint)
cpdef hermite(
    const double[::1] x, const double[::1] y, const double[::1] m, const double[::1] d,
    const Py_ssize_t[::1] counts, double[:, :, :] c, double[:, :] anchors,
)
cdef bint _is_intact(double cubic, double square, double h, double rise, double d0, double d1, double size) noexcept nogil
