cimport cython
from ..points cimport Points
from ..slopes.curves cimport Curves
from ..slopes.ends cimport Ends
from . cimport given, solver, thirds
from .derivatives cimport Derivatives

@cython.locals(result=Points, curves=Curves, knots=Derivatives, slopes=Ends, second=Ends)
cpdef Points fit_in_thirds(Points points, end_values, scheme)
