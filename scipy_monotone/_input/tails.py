"""Conversion of `extrapolate` to `Tails`, the rules for the two sides of a curve."""

from collections.abc import Collection, Mapping, Set
from typing import Any

import numpy as np

from .._kernels.pieces.pieces import Tail, Tails
from .arguments import choose

_TAILS: dict[Any, Tail] = {
    True: Tail.POLYNOMIAL,
    False: Tail.NAN,
    "periodic": Tail.PERIODIC,
    "linear": Tail.LINEAR,
    "constant": Tail.CONSTANT,
}
_ON_BOTH_SIDES = {word: Tails(tail, tail) for word, tail in _TAILS.items()}
_WORDS = {tail: word for word, tail in _TAILS.items()}
_ONE_RULE = (bool, str, bytes)
_PAIR = 'a pair (left, right) of True, False, "linear" and "constant"'


def read_tails(
    extrapolate: Any, periodic: bool = False, log: bool = False, default: Any = True
) -> Tails:
    """Convert `extrapolate` to `Tails`. Only this function decides what None means.

    It means "periodic" if the end conditions are `periodic`, "linear" if the curve is
    on `log` axes, and else the `default`. As in `PPoly`, any number is a truth value.
    """
    if extrapolate is None:
        extrapolate = "periodic" if periodic else "linear" if log else default
    if isinstance(extrapolate, _ONE_RULE):
        return choose("extrapolate", extrapolate, _ON_BOTH_SIDES)
    is_one_number = isinstance(extrapolate, np.ndarray) and extrapolate.size == 1
    if is_one_number or not isinstance(extrapolate, Collection):
        return _ON_BOTH_SIDES[bool(extrapolate)]
    if isinstance(extrapolate, Mapping | Set) or len(extrapolate) != 2:
        raise ValueError(
            f"`extrapolate` is {extrapolate!r}, which does not give one rule for each "
            f"of the two sides. Give a single rule, or {_PAIR}."
        )
    left, right = (_read_side(side, extrapolate) for side in extrapolate)
    return Tails(left, right)


def _read_side(side: Any, pair: Any) -> Tail:
    if isinstance(side, str) and side == "periodic":
        raise ValueError(
            '"periodic" joins both ends, so it cannot be one of a pair in '
            f'`extrapolate`. Pass extrapolate="periodic", or {_PAIR}.'
        )
    if isinstance(side, str | bool | np.bool_) and side in _TAILS:
        return _TAILS[side]
    remedy = ""
    if isinstance(side, int | float | np.number):
        remedy = (
            " It takes no fill values. For a fixed value beyond the table, repeat the "
            'end knot with that value, and pass ties="jump" and extrapolate="constant".'
        )
    raise ValueError(f"`extrapolate` is {pair!r}, but it must be {_PAIR}.{remedy}")


def as_extrapolate(tails: Tails) -> Any:
    """A curve's `extrapolate` attribute: one rule if the sides agree, or a pair."""
    left, right = tails
    return _WORDS[left] if left is right else (_WORDS[left], _WORDS[right])
