cimport cython
from .. cimport constants
from . cimport derivatives
from .cost cimport Cost
from .derivatives cimport Derivatives
from .least_squares cimport LeastSquares
from .stretches cimport Stretches

cdef double _CONTROL_PENALTY, _BEND_PENALTY, _FIRST_FACTOR, _SECOND_FACTOR, _THIRD_FACTOR
cdef double[:, ::1] _COEFFICIENTS
cdef Py_ssize_t _CONTROLS, _LOWER_LIMITS

@cython.locals(row=Py_ssize_t)
cdef inline void _write_rows(double d0, double s0, double d1, double s1, double m, double jerk, double[::1] rows) noexcept nogil
@cython.locals(solver=_Solver)
cdef select_derivatives(Derivatives knots, bint preserves_convexity)

@cython.final
cdef class _Solver:
    cdef Derivatives knots
    cdef Cost cost
    cdef Stretches stretches
    cdef LeastSquares system
    cdef Py_ssize_t[::1] held
    cdef double[::1] value, change, scale
    cdef Py_ssize_t step, run, first, last, intervals, low, high, at
    cdef double sign
    cdef bint periodic, is_doubtful

    @cython.locals(scratch="double[:, ::1]")
    cdef prepare(self, Derivatives knots, Cost cost)
    @cython.locals(length=double)
    cdef run_pass(self, bint may_shorten)
    cdef void _enter(self, Py_ssize_t stretch) noexcept nogil
    cdef inline Py_ssize_t _interval(self, Py_ssize_t index) noexcept nogil
    cdef void _start(self) noexcept nogil
    @cython.locals(sign=double, row=Py_ssize_t)
    cdef inline double _read_value(self, Py_ssize_t interval) noexcept nogil
    cdef inline double _read_change(self, Py_ssize_t index, Py_ssize_t interval) noexcept nogil
    cdef inline double _penalty(self, Py_ssize_t interval, Py_ssize_t row) noexcept nogil
    @cython.locals(is_cycle=bint, keeps_low=bint, keeps_high=bint, held=Py_ssize_t, row=Py_ssize_t)
    cdef void _write_equations(self) noexcept nogil
    @cython.locals(d_stays=bint, s_stays=bint)
    cdef inline void _scale_unknowns(self, Py_ssize_t interval, Py_ssize_t side, bint is_kept) noexcept nogil
    cdef inline void _add_row(self, Py_ssize_t row, double weight) noexcept nogil
    @cython.locals(breaks_more=bint, low=double, high=double, middle=double)
    cdef double _best_length(self) noexcept nogil
    @cython.locals(total=double, row=Py_ssize_t)
    cdef double _cost_slope(self, double length) noexcept nogil
    @cython.locals(held=Py_ssize_t, broken=Py_ssize_t, slack=Py_ssize_t, row=Py_ssize_t, is_precise=bint, to_break=double)
    cdef inline Py_ssize_t _next_held(self, Py_ssize_t index, Py_ssize_t interval, double length) noexcept nogil
    cdef void _update_held(self, double length) noexcept nogil
    cdef void _take_step(self, double length) noexcept nogil
    cdef inline void _move(self, Py_ssize_t knot, Py_ssize_t index, double length, double per_width) noexcept nogil
