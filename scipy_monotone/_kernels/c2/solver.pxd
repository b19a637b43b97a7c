cimport cython
from .. cimport constants
from . cimport thirds
from .blocks cimport Blocks
from .cost cimport Cost
from .knots cimport Knots

cdef const double[:, ::1] _ROWS, _STIFFNESS
cdef Py_ssize_t _FIRST_BEND, _FIRST_JERK
cdef double _CONTROL_PENALTY, _BEND_PENALTY

@cython.locals(solver=_Solver)
cpdef select_derivatives(Knots knots)

@cython.final
cdef class _Solver:
    cdef Knots knots
    cdef Cost cost
    cdef Blocks blocks
    cdef Py_ssize_t[:, ::1] runs
    cdef Py_ssize_t[::1] held
    cdef Py_ssize_t unsettled
    cdef double[:, ::1] terms
    cdef double[::1] state, scale

    @cython.locals(scratch="double[:, ::1]")
    cdef prepare(self, Knots knots)
    cdef run_pass(self, bint may_release)
    cdef void _start(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef bint _is_straight(self, Py_ssize_t interval) noexcept nogil
    cdef inline void _read_state(self, Py_ssize_t interval) noexcept nogil
    @cython.locals(total=double)
    cdef inline double _value(self, Py_ssize_t row) noexcept nogil
    cdef void _write_equations(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef inline void _write_cost(self, double weight, double jerk) noexcept nogil
    cdef inline void _add_penalty(self, Py_ssize_t row, double penalty) noexcept nogil
    cdef inline void _scale_terms(self, Py_ssize_t interval) noexcept nogil
    @cython.locals(held=Py_ssize_t, steepest=double, step=double)
    cdef bint _take_step(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    @cython.locals(changed=bint, broken=Py_ssize_t, slack=Py_ssize_t)
    cdef bint _update_held(self, Py_ssize_t first, Py_ssize_t last, bint may_release) noexcept nogil
