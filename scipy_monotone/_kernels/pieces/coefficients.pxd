cimport cython
from libc cimport math
from .. cimport constants
from ..constants cimport vectorised
from ..points cimport Points

@cython.locals(
    powers=Py_ssize_t, pieces=Py_ssize_t, columns=Py_ssize_t, flat="double[:, ::1]", intact=bint, fits=bint,
)
cpdef hermite(Points points, c, double[:, ::1] anchors, Py_ssize_t first_column)
@cython.locals(narrow=Py_ssize_t)
cdef vectorised _write_cubics(
    Points points, double[:, ::1] c, Py_ssize_t start, Py_ssize_t rows, Py_ssize_t length, Py_ssize_t columns,
) noexcept nogil
@cython.locals(low=Py_ssize_t, high=Py_ssize_t, least=double, greatest=double)
cdef vectorised _find_ranges(Points points, double[:, ::1] anchors, Py_ssize_t first_column) noexcept nogil
cdef void _mend_jumps(Points points, Py_ssize_t curve, double[:, ::1] c, Py_ssize_t column, Py_ssize_t columns) noexcept nogil
@cython.locals(intact=bint)
cdef bint _are_intact(Points points, Py_ssize_t curve, double[:, ::1] c, Py_ssize_t column, Py_ssize_t columns, double size) noexcept nogil
cdef bint _is_intact(double cubic, double square, double h, double rise, double d0, double d1, double size) noexcept nogil
