cimport cython
from libc cimport math
from .. cimport constants
from ..progress cimport Progress

cdef Py_ssize_t _CURVED_LAYERS, _REACH, _ROUNDS, _NEIGHBOUR, _LINE

@cython.locals(filler=_Filler)
cpdef with_stand_ins(axes, values)

@cython.final
cdef class _Filler:
    cdef const Py_ssize_t[::1] lengths, strides, starts
    cdef const double[::1] nodes
    cdef double[::1] values, guesses
    cdef double[:, ::1] points
    cdef unsigned char[::1] unreached
    cdef Py_ssize_t[::1] queue
    cdef Py_ssize_t count
    cdef Progress progress
    cdef bint uses_corners

    @cython.locals(start=Py_ssize_t, stop=Py_ssize_t)
    cdef int fill(self) except -1 nogil
    cdef int _fill_layer(self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t reach, Py_ssize_t least_rank) except -1 nogil
    cdef Py_ssize_t _place(self, Py_ssize_t entry, Py_ssize_t axis) noexcept nogil
    cdef void _reach(self, Py_ssize_t entry) noexcept nogil
    cdef void _reach_neighbours(self, Py_ssize_t entry) noexcept nogil
    cdef int _touches_known(self, Py_ssize_t entry) except -1 nogil
    @cython.locals(count=Py_ssize_t, distance=Py_ssize_t, step=Py_ssize_t)
    cdef Py_ssize_t _gather(self, Py_ssize_t entry, Py_ssize_t axis, Py_ssize_t reach) noexcept nogil
    @cython.locals(mean=double, guesses=Py_ssize_t, best=Py_ssize_t, rank=Py_ssize_t, on_left=Py_ssize_t)
    cdef double _guess(self, Py_ssize_t entry, Py_ssize_t reach, Py_ssize_t least_rank) noexcept nogil
    @cython.locals(mean=double, guesses=Py_ssize_t, one=Py_ssize_t, other=Py_ssize_t)
    cdef double _guess_from_corners(self, Py_ssize_t entry) noexcept nogil
    @cython.locals(is_inside=bint)
    cdef Py_ssize_t _step(self, Py_ssize_t entry, Py_ssize_t direction) noexcept nogil
    cdef double _polynomial(self, Py_ssize_t count) noexcept nogil
