"""The methods that both splines share: `PPoly`'s, made exact, and the inverse."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicHermiteSpline, PPoly

from ._arrays import Floats, blocks
from ._evaluate import Evaluator
from ._inputs import as_array, as_floats, as_integer, as_levels, as_offsets
from ._inverse import Inverter, NotMonotoneError
from ._options import Extrapolate, read_outside
from ._pieces import UNANCHORED, Pieces
from ._quick import at_few, at_one
from ._roots import find_roots
from ._state import load_state, save_state
from ._tails import STRAIGHT, Outside, tail_integral, with_tail_pieces
from ._time import Clock, is_time

_NUMBERS = (float, int)


class MonotonePPoly(CubicHermiteSpline):
    """A `PPoly` that knows its data's range, its last knot and its time scale."""

    # `construct_fast` skips `__init__`, and leaves these defaults.
    _anchors: Floats | None = None
    _clock: Clock | None = None

    def __call__(
        self, x: ArrayLike, nu: int = 0, extrapolate: Extrapolate = None
    ) -> Floats:
        """Evaluate the spline or a derivative.

        Values are exact at the knots, and between them never leave the range of the
        data. Derivatives and extrapolated values are not clipped.

        Parameters
        ----------
        x : array_like
            Where to evaluate: numbers or, if the knots are times, times in any unit.
            NaN, NaT and masked entries give NaN.
        nu : int, optional
            Order of the derivative, 0 or more.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            What to do beyond the knots. None, the default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            Shaped like ``y``, with the shape of `x` in place of the knots' axis.
        """
        anchors = self._anchors
        if anchors is not None and (anchors.ndim > 1 or self._clock):
            anchors = None  # the quick paths are for one column of plain numbers
        # Within the knots `extrapolate` does not matter, if it is valid.
        if isinstance(x, _NUMBERS) and anchors is not None and nu == 0:
            value = at_one(self.x, self.c, anchors, float(x))
            if value is not None and (extrapolate is None or read_outside(extrapolate)):
                return value
        outside, nu, q = self._outside(extrapolate), _order(nu), as_array("x", x)
        if anchors is not None:
            values = at_few(self, anchors, q, nu, outside is Outside.CUBIC)
            if values is not None:
                return values

        if not self._is_real_and_ascending():
            return self._plain(outside)(self._on_x_scale(q), nu)
        evaluate = Evaluator(self._pieces(), nu, outside, q.size)
        with np.errstate(all="ignore"):
            values = None if self._clock else evaluate.all_at_once(q)
            if values is None:
                values = self._map(lambda part: evaluate(self._offsets("x", part)), q)
        return self._lay_out(values, q.shape)

    def inverse(self, values: ArrayLike) -> Floats:
        """Find where a rising or falling spline takes the given values.

        Parameters
        ----------
        values : array_like
            The values to look for.

        Returns
        -------
        ndarray
            One position a value and column, shaped like ``self(values)``. A knot's
            value gives the knot, and a plateau's gives its left end. A value outside
            the data's range gives NaN, or its place on a tail if ``self.extrapolate``
            is ``'linear'``. Times are given as numbers on the scale of ``self.x``.

        Raises
        ------
        ValueError
            If the spline is not monotone.

        See Also
        --------
        solve : Every solution for one value, for any data.

        Notes
        -----
        Each call inspects all the pieces, so pass many values in one call.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> cdf = MonotoneCubicSpline([0, 1, 2, 3], [0, 0.4, 0.4, 1])
        >>> cdf.inverse([0, 0.4, 1, 1.5])
        array([ 0.,  1.,  3., nan])
        """
        values = as_levels("values", values)
        pieces = self._pieces()
        if len(pieces.c) > 4:
            raise ValueError(
                "`inverse` needs pieces of degree 3 or less, but `c` has "
                f"{len(self.c)} rows. Use `solve` for each value."
            )
        try:
            with np.errstate(all="ignore"):
                invert = Inverter(pieces, self._outside(None))
        except NotMonotoneError as turn:
            column = np.unravel_index(turn.column, self.c.shape[2:])
            raise ValueError(
                "`inverse` needs monotone data, but "
                + (f"column {', '.join(map(str, column))}" if column else "the spline")
                + f" is not monotone: it turns at x = {self._numbers(turn.position)} "
                f"(piece {turn.piece}). Use `solve` to find every solution."
            ) from None
        with np.errstate(all="ignore"):
            found = self._map(lambda v: self._numbers(invert(as_floats(v))), values)
        return self._lay_out(found, values.shape)

    def solve(
        self,
        y: float = 0.0,
        discontinuity: bool = True,
        extrapolate: Extrapolate = None,
    ) -> NDArray[Any]:
        """Find every real solution of ``self(x) == y``, once each.

        Parameters
        ----------
        y : float, optional
            The value to solve for.
        discontinuity : bool, optional
            Whether a jump across `y` counts. Only editing ``c`` can make one.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            Which tails to search; False and ``'periodic'`` search none. None, the
            default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            The solutions in ascending order; for an N-D spline, an object array of
            them. A plateau is given as its first knot followed by NaN. Times are
            given as numbers on the scale of ``self.x``.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 0.4, 0.4, 1], extrapolate=False)
        >>> s.solve(0.4)
        array([ 1., nan])
        """
        outside = self._outside(extrapolate)
        if len(self.c) > 4 or not self._is_real_and_ascending():
            return self._plain(outside).solve(y, discontinuity)
        level = as_floats(as_levels("y", y))
        if level.size != 1:
            raise TypeError(
                f"`y` must be one number, but its shape is {level.shape}. Call `solve` "
                "for each value, or use `inverse`."
            )
        with np.errstate(all="ignore"):
            roots = find_roots(
                self._pieces(), level.item(), bool(discontinuity), outside
            )
        result = np.empty(len(roots), dtype=object)
        for column, found in enumerate(roots):
            result[column] = self._numbers(found)
        return result.reshape(self.c.shape[2:])[()]

    def roots(
        self, discontinuity: bool = True, extrapolate: Extrapolate = None
    ) -> NDArray[Any]:
        """Find every real root: `solve` for the value 0."""
        return self.solve(0.0, discontinuity, extrapolate)

    def derivative(self, nu: int = 1) -> PPoly:
        """The derivative of order `nu`, tails included, as a plain ``PPoly``."""
        if nu < 0:
            return self.antiderivative(-nu)
        return self._plain(self._outside(None)).derivative(nu)

    def antiderivative(self, nu: int = 1) -> PPoly:
        """The antiderivative of order `nu`, tails included, as a plain ``PPoly``."""
        self._check_integrable(nu)
        return self._plain(self._outside(None)).antiderivative(nu)

    def integrate(self, a: Any, b: Any, extrapolate: Extrapolate = None) -> Floats:
        """Integrate from `a` to `b`.

        Parameters
        ----------
        a, b : float or time
            The limits. With times, widths are counted in the knots' unit.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            What to do beyond the knots. None, the default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            The integral of each column.
        """
        outside = self._outside(extrapolate)
        a, b = (
            self._offsets("a", as_array("a", a)),
            self._offsets("b", as_array("b", b)),
        )
        a, b, x = a.item(), b.item(), self._breakpoints()
        self._check_integrable(1)
        plain = PPoly.construct_fast(self.c, x, _PPOLY_MODES.get(outside, True))
        with np.errstate(all="ignore"):
            if outside not in STRAIGHT:
                return plain.integrate(a, b)
            tails = tail_integral(self._pieces(), outside, a, b)
            total = plain.integrate(*np.clip([a, b], x[0], x[-1]))
            total += tails.reshape(total.shape)
        return total

    def extend(self, c: ArrayLike, x: ArrayLike) -> None:
        """Add pieces at one end, in place, as ``PPoly.extend`` does.

        The new pieces are taken as they are. ``slopes`` and ``repaired`` go on
        describing the original knots.
        """
        super().extend(c, self._on_x_scale(as_array("x", x)))

    def __getstate__(self) -> dict[str, Any]:
        return save_state(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        load_state(self, state)

    def _outside(self, extrapolate: Extrapolate) -> Outside:
        return read_outside(self.extrapolate if extrapolate is None else extrapolate)

    def _offsets(self, name: str, values: NDArray[Any]) -> Floats:
        """Numbers or times on the axis that the work is done on."""
        clock = self._clock
        if clock is None:
            return as_offsets(name, values, None, 0.0)
        if is_time(values) or values.dtype == np.int64:
            return as_offsets(name, values, clock.unit, clock.origin)
        return clock.offsets_of(as_floats(values))

    def _numbers(self, offsets: Any) -> Any:
        """From the axis that the work is done on to that of ``self.x``."""
        return offsets + self._clock.origin if self._clock else offsets

    def _on_x_scale(self, x: NDArray[Any]) -> Floats:
        """Numbers or times as a plain `PPoly` with these breakpoints takes them."""
        return self._numbers(self._offsets("x", x)) if is_time(x) else as_floats(x)

    def _breakpoints(self) -> Floats:
        x = np.asarray(self.x, dtype=np.float64)
        return self._clock.offsets_of(x) if self._clock else x

    def _is_real_and_ascending(self) -> bool:
        """False only after an edit or `construct_fast`; `PPoly` then does the work."""
        x = self.x  # its ends are equal if they are times that float64 merges
        return self.c.dtype.kind != "c" and bool(x[0] <= x[-1])

    def _pieces(self) -> Pieces:
        x, c, anchors = self._breakpoints(), self.c, self._anchors
        if not self._is_real_and_ascending():
            raise ValueError(
                "Straight tails and `inverse` need real `c` and ascending `x`, which "
                "this spline no longer has. Build a new one from its values."
            )
        columns = c[0, 0].size
        if anchors is None or anchors.shape[1:] != c.shape[2:]:
            anchors = np.repeat(UNANCHORED, columns)
        c = np.ascontiguousarray(c, dtype=np.float64).reshape(*c.shape[:2], columns)
        return Pieces(x, c, anchors.reshape(4, columns))

    def _plain(self, outside: Outside) -> PPoly:
        """The same curve as a plain `PPoly`."""
        c, x = self.c, self.x.copy()  # SciPy 1.11 refuses a read-only x
        if self._clock and (x[1:] == x[:-1]).any():
            raise ValueError(
                "The times in `x` are too close together to tell apart in float64, as "
                "a plain `PPoly` must. Subtract the first time from `x`, or use `nu`."
            )
        if outside in STRAIGHT:
            with np.errstate(all="ignore"):
                padded, x = with_tail_pieces(self._pieces(), outside, x)
            c = padded.reshape(padded.shape[:2] + c.shape[2:])
        return PPoly.construct_fast(c, x, _PPOLY_MODES.get(outside, True), self.axis)

    def _check_integrable(self, nu: int) -> None:
        """`PPoly` raises widths to powers, which must not overflow or underflow."""
        x, limit = self.x, 10.0 ** (305 / (len(self.c) - 1 + max(nu, 1)))
        span = abs(x[-1] - x[0])
        if nu > 0 and (
            0 < span < 1 / limit or (span > limit and np.diff(x).max() > limit)
        ):
            raise ValueError(
                f"`x` spans {span:.3g}, so this integral overflows or underflows "
                "float64. Please rescale `x` so that its steps are nearer 1."
            )

    def _map(self, function: Callable[[Any], Floats], q: NDArray[Any]) -> Floats:
        """Apply `function` to `q` a block at a time: shape (queries, columns)."""
        result = np.empty((q.size, self.c[0, 0].size))
        flat = q.reshape(-1) if q.ndim < 2 or q.flags.c_contiguous else q.flat
        for part in blocks(q.size if result.size else 0, result.shape[1]):
            result[part] = function(flat[part])
        return result

    def _lay_out(self, values: Floats, shape: tuple[int, ...]) -> Floats:
        """From (queries, columns) to the shape that `PPoly` gives."""
        values = values.reshape(shape + self.c.shape[2:])
        return place_queries(values, len(shape), self.axis)


_PPOLY_MODES = {Outside.NAN: False, Outside.PERIODIC: "periodic"}


def place_queries(values: Floats, ndim: int, axis: int) -> Floats:
    """Move the `ndim` leading axes, which are the queries', to stand at `axis`."""
    if axis == 0:
        return values
    return np.moveaxis(values, range(ndim), range(axis, axis + ndim))


def _order(nu: int) -> int:
    if type(nu) is not int:
        nu = as_integer("nu", nu)
    if nu < 0:
        raise ValueError(
            f"Order of derivative cannot be negative, but `nu` is {nu}. Use "
            "`antiderivative` or `integrate`."
        )
    return nu
