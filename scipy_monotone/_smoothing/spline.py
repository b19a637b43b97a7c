"""The monotone smoothing spline: its input, its scales and its pieces."""

import sys
from typing import Any, Literal, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from .._curve.curve import PiecewiseCurve, make_curve
from .._fit.group import cubics_through
from .._input import checks
from .._input.arguments import as_number
from .._input.arrays import as_floats, read
from .._input.axis import read_knots
from .._input.options import choose, omits, read_extrapolate
from .._types import Data, Extrapolate, Flag, Floats, NanPolicy
from .solver import Smoother, choose_knots

_SIGNS = {"auto": (1.0, -1.0), True: (1.0,), False: (-1.0,)}


def make_monotone_smoothing_spline(
    x: Data,
    y: Data,
    w: ArrayLike | None = None,
    lam: SupportsFloat | None = None,
    *,
    increasing: Flag | Literal["auto"] = "auto",
    extrapolate: Extrapolate = None,
    nan_policy: NanPolicy = "raise",
) -> PiecewiseCurve:
    r"""Fit a smooth, monotone curve to noisy data.

    The monotone twin of ``scipy.interpolate.make_smoothing_spline``. Among monotone C2
    cubic splines, it minimises

    .. math:: \sum_i w_i \, (y_i - f(x_i))^2 + \lambda \int f''(x)^2 \, dx

    Parameters
    ----------
    x : array_like, shape (n,)
        Numbers, dates or durations, in any order. They may be tied, but at least two
        must differ.
    y : array_like, shape (n,)
        The measured values.
    w : array_like, shape (n,), optional
        Weights, such as ``1 / sigma**2``. A point of weight 0 is left out.
    lam : float, optional
        How much to smooth, 0 or more. With times, `x` is counted in ticks of its unit.
        None, the default, chooses by generalised cross-validation (GCV).
    increasing : bool or 'auto', optional
        Whether the curve rises or falls. ``'auto'`` takes whichever fits better.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
        As in `MonotoneCubicSpline`. The default continues the end cubics, which may
        turn; ``'linear'`` and ``'constant'`` stay monotone.
    nan_policy : {'raise', 'omit'}, optional
        Whether a point whose `x`, `y` or `w` is missing is an error or is left out.

    Returns
    -------
    PiecewiseCurve
        The curve. Its attribute ``lam`` is the value that was given or chosen.

    Notes
    -----
    The curve has at most 40 knots, at quantiles of the distinct `x`, so it cannot
    follow finer detail. Beyond sorting `x`, time and memory are linear in the points.

    Its B-spline coefficients are kept in order, which makes it monotone. That asks a
    little more than monotonicity does, where the curve levels off within one piece.

    GCV is applied to the fit without the constraint, and charges 1.4 for each degree of
    freedom. It assumes independent errors, and smooths too little if they are not. Its
    curve does not depend on the units or offsets of `x`, `y` and `w`.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy_monotone import make_monotone_smoothing_spline
    >>> rng = np.random.default_rng(0)
    >>> x = rng.uniform(0, 3, 500)
    >>> y = x**2 + rng.normal(0, 0.1, 500)
    >>> curve = make_monotone_smoothing_spline(x, y)
    >>> curve([1, 2]).round(1), curve.inverse([1, 4]).round(1)
    (array([1., 4.]), array([1., 2.]))
    """
    signs = choose("increasing", increasing, _SIGNS)
    extrapolate = read_extrapolate(extrapolate)
    given_lam = None if lam is None else as_number("lam", lam)
    if given_lam is not None and given_lam < 0:
        raise ValueError(
            f"`lam` cannot be negative, but it is {lam}. Give 0 or more, or None to "
            "have it chosen."
        )
    (given_x, offsets, x_axis), (given_y, y_unit) = read_knots("x", x), read("y", y)
    given_w = np.ones(given_x.shape) if w is None else read("w", w)[0]
    _check_points({"x": given_x, "y": given_y, "w": given_w}, omits(nan_policy))
    points = _tidy(offsets, as_floats(given_y), as_floats(given_w))
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
            knots, c, anchors, used_lam = _smooth(*points, given_lam, signs)
    except (OverflowError, FloatingPointError):
        raise ValueError(
            "The curve's coefficients or `lam` overflow or underflow float64. Please "
            "rescale `x`, `y` and `w` so that their ranges are nearer 1."
        ) from None
    curve = make_curve(
        c,
        knots,
        extrapolate,
        anchors=anchors,
        x_axis=x_axis,
        y_unit=y_unit,
    )
    curve.lam = used_lam
    return curve


def _smooth(
    x: Floats, y: Floats, w: Floats, lam: float | None, signs: tuple[float, ...]
) -> tuple[Floats, Floats, Floats, float]:
    """The knots, coefficients, anchors and `lam`, by way of data scaled to size 1."""
    knots, span = choose_knots(x), x[-1] - x[0]
    middle, height = np.median(y), np.ptp(y) or 1.0
    smoother = Smoother(
        (knots - x[0]) / span, (x - x[0]) / span, (y - middle) / height, w / w.sum()
    )
    lam_unit = float(w.sum() * span**3)
    if lam_unit < sys.float_info.min:
        raise OverflowError
    if lam is None:
        lam = float(np.multiply(smoother.cross_validate(), lam_unit))
    fits = [smoother.solve(lam / lam_unit, sign) for sign in signs]
    start, m, d = smoother.curve(min(fits, key=lambda fit: fit[0])[1])

    m, d = m * (height / span), d * (height / span)
    values = np.append(middle + height * start, m * np.diff(knots)).cumsum()
    return knots, *cubics_through(knots, values, m, d), lam


def _check_points(given: dict[str, Any], omit: bool) -> None:
    for name, array in given.items():
        if array.ndim != 1 or array.shape != given["x"].shape:
            raise ValueError(
                f"`{name}` must be 1-dimensional, with one entry for each point, but "
                f"its shape is {array.shape} and `x` has {given['x'].size} entries. "
                "Fit one curve at a time."
            )
        checks.check_finite(name, array, omit)
    negative = as_floats(given["w"]) < 0
    if negative.any():
        at = negative.argmax()
        raise ValueError(
            f"`w` cannot be negative, but w[{at}] is {given['w'][at]}. To leave a "
            "point out, give it the weight 0."
        )


def _tidy(x: Floats, y: Floats, w: Floats) -> tuple[Floats, Floats, Floats]:
    """The points that count, in order of x."""
    kept = np.flatnonzero(~np.isnan(x) & ~np.isnan(y) & (w > 0))
    kept = kept[x[kept].argsort()]
    if not kept.size or x[kept[0]] == x[kept[-1]]:
        raise ValueError(
            f"`x` must have at least 2 distinct values, but it has {min(kept.size, 1)} "
            "among the points that are known and have weight. Give more points."
        )
    return x[kept], y[kept], w[kept]
