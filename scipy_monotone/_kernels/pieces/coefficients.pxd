cimport cython
from libc cimport math
from .. cimport constants
from ..points cimport Points


@cython.locals(intact=bint, fits=bint)
cpdef hermite(Points points, double[:, :, :] c, double[:, :] anchors)
cdef inline void _write(
    const double[::1] x, const double[::1] y, const double[::1] m, const double[::1] d,
    Py_ssize_t knot, double[:, :, :] c, Py_ssize_t piece, Py_ssize_t curve,
) noexcept nogil
cdef void _continue_repeated_ends(
    const double[::1] x, const double[::1] y, double[::1] d, Py_ssize_t first, Py_ssize_t last,
    double[:, :, :] c, Py_ssize_t curve,
) noexcept nogil
cdef bint _is_intact(double cubic, double square, double h, double rise, double d0, double d1, double size) noexcept nogil
