"""The parts of their docstrings that the three splines share."""

from collections.abc import Callable
from inspect import cleandoc
from typing import TypeVar

_Class = TypeVar("_Class", bound=type)

_PARAMETERS = """
    Parameters
    ----------
    x : array_like, shape (n,)
        The knots: at least two numbers, dates or durations, strictly increasing or
        strictly decreasing unless `sort` or `ties` is given.
    y : array_like, shape (..., n, ...)
        Real values at the knots. They need not be monotone.
    axis : int, optional
        The axis of `y` that runs along `x`.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
        What to do beyond the knots: continue the end cubics (True), give NaN
        (False), repeat the curve, continue with the end slopes, or hold the end
        values. None means True, or ``'periodic'`` if `bc_type` is.
    bc_type : str or pair, optional
        The end conditions, as in ``CubicSpline``: ``'not-a-knot'``, ``'natural'``
        (no curvature), ``'clamped'`` (no slope), ``'secant'`` (the end secant's
        slope) or ``'periodic'`` (the first and last `y` must agree). A pair sets the
        ends at ``x[0]`` and ``x[-1]``, as passed. Each is one of the first four
        names, or ``(1, value)`` or ``(2, value)`` for a first or second derivative,
        where `value` is a number or has the shape of `y` without `axis`.
    {repair}
    pin : array_like of int or bool, optional
        Knots whose slope is to come from their neighbours alone, for a known jump or
        kink: indices into `x` as passed, or a mask.
    extrema : {'knots', 'free'}, optional
        With ``'knots'`` every piece is monotone, so every extremum is at a knot.
        With ``'free'`` a smooth, resolved extremum may fall between knots and pass
        the data there. Monotone data is not affected.
    nan_policy : {'raise', 'omit'}, optional
        Whether a point whose `x` or `y` is NaN, NaT or masked is an error or is left
        out. All columns must miss the same points. Infinity is always an error.
    sort : bool, optional
        Whether to sort the points by `x` first. A pair in `bc_type` then sets the ends
        at the least and the greatest `x`; `pin` still counts the points as passed.
    ties : {'raise', 'mean', 'first', 'last'}, optional
        Whether neighbouring points with the same `x` are an error, or become one point
        with the mean of their `y`, or the first or last `y` in the order passed.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The knots, ascending. Times are counted in their unit, dates from 1970.
    c : ndarray, shape (4, n - 1, ...)
        The coefficients of the pieces, as in ``PPoly``.
    slopes : ndarray
        The slope chosen at each knot of ``self.x``, shaped like `y`.
    repaired : ndarray of bool
        Which of them were replaced, blended or pinned.

    Warns
    -----
    UserWarning
        If a derivative given in `bc_type` is overridden: shape comes first.
"""
_REPAIR = """
    limiter : {'arandiga-yanez', 'brodlie', 'fritsch-butland', 'hyman'}, optional
        What replaces a failing slope. The first three are means of the secants
        beside it. ``'hyman'`` takes the nearest slope in the box, and leaves pinned
        knots to the default.
    region : {'box', 'exact'}, optional
        Which slopes fail: all that are not between 0 and three times the smaller
        secant beside them, or only those of them that end a non-monotone piece.
"""
_NOTES = """
    The methods are those of `PiecewiseCurve`. ``slopes`` and ``repaired`` go on
    describing the original knots after an edit.

    Input of any real type is read as float64, and is neither changed nor kept. The
    coefficients scale as ``y / step**3``, so with `y` near 1 the steps of `x` must be
    within about 1e±100; data beyond that is refused.

    With ``extrema='free'``, two equal values at an end of the data stay flat. Inside
    the data they may straddle a smooth peak, and then the curve rises between them.
"""


def document(has_limiter: bool) -> Callable[[_Class], _Class]:
    """Fill in ``{parameters}`` and ``{notes}`` in a class's docstring."""
    repair = cleandoc(_REPAIR) + "\n" if has_limiter else ""
    parameters = cleandoc(_PARAMETERS).replace("{repair}\n", repair)

    def fill(cls: _Class) -> _Class:
        text = cleandoc(cls.__doc__ or "").replace("{parameters}", parameters)
        cls.__doc__ = text.replace("{notes}", cleandoc(_NOTES))
        return cls

    return fill
