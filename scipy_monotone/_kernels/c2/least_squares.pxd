cimport cython
from libc cimport math
from .. cimport constants

@cython.final
cdef class LeastSquares:
    cdef double[6][7] triangle
    cdef double[6] weights
    cdef double[7] new
    cdef double[:, ::1] band, seam
    cdef double[::1] solution
    cdef object band_array, solution_array
    cdef Py_ssize_t row, first_row, last_row
    cdef bint is_cycle

    cdef allocate(self, Py_ssize_t knots, bint has_cycles)
    cdef void start_chain(self, Py_ssize_t intervals, bint is_cycle) noexcept nogil
    @cython.locals(column=Py_ssize_t)
    cdef void add(self, double weight, double d0, double s0, double d1, double s1, double rhs) noexcept nogil
    cdef inline void _rotate_in(self, double weight, Py_ssize_t unknowns) noexcept nogil
    cdef inline void _rotate(self, Py_ssize_t row, Py_ssize_t column, double entry, double keep, double take) noexcept nogil
    @cython.locals(row=Py_ssize_t, column=Py_ssize_t)
    cdef void next_knot(self) noexcept nogil
    cdef inline void _clear(self, Py_ssize_t row) noexcept nogil
    cdef void end_chain(self) noexcept nogil
    cdef solve(self)
