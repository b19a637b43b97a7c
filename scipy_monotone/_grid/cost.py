"""Estimates of the memory and time that a grid needs, made before it is built."""

from math import prod

import numpy as np

from .._warnings import warn
from .._workers import threads_for

#: The most coefficients that a surface may have. That many take 4 GiB.
_LARGEST_NET = 2**29
#: About how long one core takes for each value, by the number of axes that have more
#: than one node. These were measured on the machine that the manual's figures are from.
_MICROSECONDS_A_VALUE = (0.0, 0.3, 0.55, 2.5, 11.0, 60.0, 300.0)
#: A build that is expected to take more seconds than this starts with a warning.
_PATIENCE = 30


def _long_axes(lengths: tuple[int, ...]) -> int:
    return sum(length > 1 for length in lengths)


def _bytes_needed(lengths: tuple[int, ...], shape: tuple[int, ...]) -> int:
    """Return the peak memory of a build, in bytes.

    That is the size of the coefficient array, plus half as much for each axis with more
    than one node, plus another half.
    """
    axes = _long_axes(lengths)
    return (8 * prod(shape) << axes) * (axes + 3) // 2


def check_size(lengths: tuple[int, ...], shape: tuple[int, ...]) -> None:
    """Raise an error if values of this `shape` would need too many coefficients."""
    per_value = 2 ** _long_axes(lengths)
    if prod(shape) * per_value > _LARGEST_NET:
        raise ValueError(
            f"`values` of shape {tuple(shape)} would need {per_value} numbers for each "
            f"value, {prod(shape) * per_value:,} in all, but the limit is "
            f"{_LARGEST_NET:,} (4 GiB). Use a coarser table, or the part that you need."
        )


def check_memory(lengths: tuple[int, ...], shape: tuple[int, ...]) -> None:
    """Raise a MemoryError now if the system cannot provide the build's memory.

    The trial allocation takes no time, because it is never written to.
    """
    try:
        np.empty(_bytes_needed(lengths, shape), np.uint8)
    except MemoryError:
        raise out_of_memory(lengths, shape) from None


def out_of_memory(lengths: tuple[int, ...], shape: tuple[int, ...]) -> MemoryError:
    return MemoryError(
        f"`values` of shape {shape} needs at least "
        f"{_bytes_needed(lengths, shape) / 1e9:.3g} GB of memory while its surface is "
        "built, and the system would not give that much. Use a coarser table, or only "
        "the part that you need, or allow the process more memory."
    )


def warn_if_long(lengths: tuple[int, ...], shape: tuple[int, ...]) -> None:
    axes, count = _long_axes(lengths), prod(shape)
    speed = (1 + threads_for(count)) / 2  # each extra thread adds about 50%
    seconds = count * _MICROSECONDS_A_VALUE[axes] / 1e6 / speed
    if seconds > _PATIENCE:
        time = (
            f"{seconds:.0f} seconds" if seconds < 100 else f"{seconds / 60:.0f} minutes"
        )
        warn(
            f"Building this surface may take about {time}, because `values` has "
            f"{count:,} entries on {axes} axes, and each further axis makes an entry "
            "cost about five times as much. To use every core, build it inside "
            "`with scipy_monotone.set_workers(-1):`. You can also use a coarser table, "
            "or pickle the result so that it is built only once."
        )
