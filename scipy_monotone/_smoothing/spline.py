"""The monotone smoothing spline: its input, its scales and its pieces."""

import sys
from typing import Any, Literal, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from .._curve.curve import PiecewiseCurve, make_curve
from .._fit.group import cubics_through
from .._input import checks
from .._input.arguments import as_number, choose, read_bounds
from .._input.arrays import Reading, as_floats, read
from .._input.axis import Axis, make_axis
from .._input.options import omits
from .._input.tails import as_extrapolate, read_tails
from .._types import Data, Extrapolate, Flag, Floats, NanPolicy
from .knots import FIRST_KNOTS, knots_at, missing_knots, quantile_knots
from .solver import Samples, Smoother

_SIGNS = {"auto": (1.0, -1.0), True: (1.0,), False: (-1.0,)}
#: The most knots that a caller may ask for. The solver's matrices are dense.
_KNOT_LIMIT = 400


def make_monotone_smoothing_spline(
    x: Data,
    y: Data,
    w: ArrayLike | None = None,
    lam: SupportsFloat | None = None,
    *,
    increasing: Flag | Literal["auto"] = "auto",
    lower: SupportsFloat | None = None,
    upper: SupportsFloat | None = None,
    knots: SupportsIndex | Data | None = None,
    extrapolate: Extrapolate = None,
    nan_policy: NanPolicy = "raise",
) -> PiecewiseCurve:
    r"""Fit a smooth, monotonic curve to noisy data.

    This is a monotonic version of ``scipy.interpolate.make_smoothing_spline``. Among
    monotonic cubic splines with a continuous second derivative, it minimises

    .. math:: \sum_i w_i \, (y_i - f(x_i))^2 + \lambda \int f''(x)^2 \, dx

    Parameters
    ----------
    x : array_like, shape (n,)
        Numbers, dates or durations, in any order. They may repeat, but at least two
        must be different.
    y : array_like, shape (n,)
        The measured values.
    w : array_like, shape (n,), optional
        Weights, such as ``1 / sigma**2``. A point with a weight of 0 is left out.
    lam : float, optional
        How much to smooth, 0 or more. If `x` holds times, they are counted in their own
        unit. By default, `lam` is chosen by generalised cross-validation (GCV).
    increasing : bool or 'auto', optional
        Whether the curve rises or falls. ``'auto'`` chooses the direction that fits
        better.
    lower, upper : float, optional
        Bounds on the curve, such as 0 and 1 for a probability. The result is the best
        curve that stays within them between its outer knots. The data may lie outside.
    knots : int or array_like, optional
        By default the curve starts with up to 40 knots, at quantiles of the distinct
        `x`. More are added where the residuals show a poor fit, up to 120 in all. An
        integer asks for that many quantiles, though you get fewer if `x` has fewer
        distinct values. An array gives the positions, in any order, and the ends of `x`
        are added if they lie outside. You may ask for up to 400 knots, and no more are
        then added.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
        As in `MonotoneCubicSpline`. The default continues the end cubics, which may
        turn back, whereas ``'linear'`` and ``'constant'`` stay monotonic. With `lower`
        or `upper`, the default is ``'constant'``, which stays within the bounds.
    nan_policy : {'raise', 'omit'}, optional
        Whether a point whose `x`, `y` or `w` is missing raises an error or is left out.

    Returns
    -------
    PiecewiseCurve
        The curve. Its attribute ``lam`` is the value that was given or chosen.

    Notes
    -----
    By default, an interval is split in two if it holds at least six distinct `x` and
    the curve misses the data there. The miss must be clearly larger than the scatter of
    the residuals, and larger than a thousandth of the range of `y`. A new knot is kept
    only if it clearly improves the monotonic fit. The knots do not depend on `lam` or
    the bounds.

    Apart from sorting `x`, time and memory grow linearly with the number of points.
    Time grows steeply with the number of knots.

    The curve is made monotonic by keeping its B-spline coefficients in order. This is
    slightly stricter than necessary where the curve levels off within one interval.

    GCV is applied to the fit without the monotonic constraint, and counts each degree
    of freedom 1.4 times. It assumes that the errors are independent, and smooths too
    little if they are not. The curve that it chooses does not depend on the units or
    offsets of `x`, `y` and `w`.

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
    default = True if lower is None and upper is None else "constant"
    extrapolate = as_extrapolate(read_tails(extrapolate, default=default))
    given_lam = None if lam is None else as_number("lam", lam)
    if given_lam is not None and given_lam < 0:
        raise ValueError(
            f"`lam` cannot be negative, but it is {lam}. Give 0 or more, or None to "
            "have it chosen."
        )
    positions, values = read("x", x), read("y", y)
    given_x, given_y = positions.values, values.values
    given_w = np.ones(given_x.shape) if w is None else read("w", w).values
    _check_points({"x": given_x, "y": given_y, "w": given_w}, omits(nan_policy))
    offsets, x_axis = make_axis(positions)
    points = _tidy(offsets, as_floats(given_y), as_floats(given_w))
    bounds = _read_bounds(lower, upper, values)
    wanted = None if knots is None else _read_places(knots, x_axis, points.x)
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
            places, c, anchors, used_lam = _smooth(
                points, wanted, given_lam, signs, bounds
            )
    except (OverflowError, FloatingPointError):
        raise ValueError(
            "The curve's coefficients or `lam` overflow or underflow float64. Please "
            "rescale `x`, `y` and `w` so that their ranges are nearer 1."
        ) from None
    curve = make_curve(
        c,
        places,
        extrapolate,
        anchors=anchors,
        x_axis=x_axis,
        y_unit=values.unit,
    )
    curve.lam = used_lam
    return curve


def _smooth(
    points: Samples,
    wanted: int | Floats | None,
    lam: float | None,
    signs: tuple[float, ...],
    bounds: tuple[float, float],
) -> tuple[Floats, Floats, Floats, float]:
    """Scale and fit the data. Return the knots, coefficients, anchors and `lam`."""
    x, y, w = points
    if isinstance(wanted, np.ndarray):
        knots = knots_at(x, wanted)
    else:
        knots = quantile_knots(x, wanted or FIRST_KNOTS)
    left, span = knots[0], knots[-1] - knots[0]
    middle, height = np.median(y), np.ptp(y) or 1.0
    lam_unit = float(w.sum() * span**3)
    if lam_unit < sys.float_info.min:
        raise OverflowError
    scaled = Samples((x - left) / span, (y - middle) / height, w / w.sum())
    smoother = Smoother((knots - left) / span, scaled)
    if wanted is None and (added := missing_knots(smoother, scaled, signs)).size:
        knots = knots_at(x, np.append(knots, (left + span * added).clip(max=x[-1])))
        smoother = Smoother((knots - left) / span, scaled)

    if lam is None:
        lam = float(np.multiply(smoother.cross_validate(), lam_unit))
    with np.errstate(over="ignore"):  # a bound that overflows has no effect
        lower, upper = (np.array(bounds) - middle) / height
    solution = smoother.solve(lam / lam_unit, signs, (lower, upper))
    m, d = (slopes * (height / span) for slopes in smoother.slopes(solution.controls))
    values = np.append(middle + height * solution.start, m * np.diff(knots)).cumsum()
    return (
        knots,
        *cubics_through(knots, *_round_to_bounds(knots, values, m, d, bounds)),
        lam,
    )


def _round_to_bounds(
    knots: Floats, values: Floats, m: Floats, d: Floats, bounds: tuple[float, float]
) -> tuple[Floats, Floats, Floats]:
    """Set to a bound the `values` that are beyond it, or within rounding of it.

    The secants `m` and slopes `d` of the affected intervals are adjusted to keep them
    monotonic, and are returned with the values.
    """
    lower, upper = bounds
    rounding = 1e-14 * np.ptp(values)
    exact = np.where(values <= lower + rounding, lower, values)
    exact = np.where(values >= upper - rounding, upper, exact)
    moved = exact != values
    touched = moved[:-1] | moved[1:]
    m = np.where(touched, np.diff(exact) / np.diff(knots), m)
    limits = np.pad(np.where(touched, 3 * abs(m), np.inf), 1, "edge")
    steepest = np.minimum(limits[:-1], limits[1:])
    return exact, m, d.clip(-steepest, steepest)


def _read_bounds(lower: Any, upper: Any, y: Reading) -> tuple[float, float]:
    least, most = read_bounds(lower, upper, y)
    if least >= most:
        raise ValueError(
            f"`lower` must be below `upper`, but they are {least} and {most}. Swap "
            "them, or leave one out."
        )
    return least, most


def _read_places(knots: Any, axis: Axis, x: Floats) -> int | Floats:
    """Return `knots` as a count, or as offsets on the same axis as the points."""
    places = axis.read("knots", knots)
    given = places.values
    is_count = not given.ndim and given.dtype.kind in "iu"
    if given.ndim != 1 and not is_count:
        raise ValueError(
            "`knots` must be an integer or a 1-dimensional array of positions, but it "
            f"is {given.dtype} of shape {given.shape}. For a single position, put it "
            "in a list."
        )
    count = int(given) if is_count else given.size
    if count > _KNOT_LIMIT or (is_count and count < 2):
        raise ValueError(
            f"`knots` asks for {count} knots, but a curve has from 2 to {_KNOT_LIMIT}. "
            "Give a number in that range, or None to have them chosen."
        )
    if is_count:
        return count
    checks.check_finite("knots", given)
    return axis.locate("knots", places, given, lambda: x)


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


def _tidy(x: Floats, y: Floats, w: Floats) -> Samples:
    """Return the points that are known and have positive weight, sorted by x."""
    kept = np.flatnonzero(~np.isnan(x) & ~np.isnan(y) & (w > 0))
    kept = kept[x[kept].argsort()]
    if not kept.size or x[kept[0]] == x[kept[-1]]:
        raise ValueError(
            f"`x` must have at least 2 distinct values, but it has {min(kept.size, 1)} "
            "among the points that are known and have weight. Give more points."
        )
    return Samples(x[kept], y[kept], w[kept])
