cimport cython
from .curves cimport Curves

cdef Py_ssize_t _REACH, _CLOSE

@cython.locals(found="Py_ssize_t[::1]", count=Py_ssize_t, start=Py_ssize_t, wraps=Py_ssize_t, index=Py_ssize_t, knot=Py_ssize_t)
cdef Py_ssize_t[::1] near(Curves curves, Py_ssize_t[::1] centres, Py_ssize_t radius)
@cython.locals(found="Py_ssize_t[:, ::1]", count=Py_ssize_t, start=Py_ssize_t, wraps=Py_ssize_t, index=Py_ssize_t)
cdef Py_ssize_t[:, ::1] stretches_changed_by(Curves curves, Py_ssize_t[::1] fixed)
@cython.locals(places="Py_ssize_t[::1]", ordered="Py_ssize_t[::1]", curve=Py_ssize_t)
cdef Py_ssize_t[::1] _curve_by_curve(Curves curves, Py_ssize_t[::1] knots)
cdef Py_ssize_t _next_curve(Curves curves, Py_ssize_t[::1] knots, Py_ssize_t index, Py_ssize_t last) noexcept nogil
cdef Py_ssize_t _reach(Curves curves, Py_ssize_t knot, Py_ssize_t limit) noexcept nogil
