"""Detection of numbers that are stored as objects or as text."""

import re
from collections.abc import Hashable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._types import Floats
from .._warnings import warn

#: A number in any regional format: 1234.5, 1,234.5, 1.234,5 or 1 234,5.
_NUMBER = re.compile(
    r"[-+\u2212]?((\d+|\d{1,3}([,.'\u2019\s]\d{3})+)([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?"
)
#: What files have in place of a missing number: nothing, dashes, or "#N/A!".
_MARKER = re.compile(r"\W*|#.*|n/?a|nan|null", re.IGNORECASE)
#: Digits with a leading zero, as in a postcode. They show that a column holds labels,
#: unless the column also has decimals or markers of missing values.
_CODE = re.compile(r"0\d+")
#: Roughly how many cells are sampled to decide whether text is mostly numbers.
_SAMPLE = 1000


def as_numbers(cells: NDArray[Any]) -> Floats | None:
    """Convert objects to floats, or return None unless all are numbers or missing."""
    known = ~pd.isna(cells)
    if not all(map(_is_number, set(map(type, cells[known])))):
        return None
    numbers = np.full(cells.shape, np.nan)
    numbers[known] = cells[known]
    return numbers


def float_dtype(dtype: Any) -> np.dtype[Any]:
    """NumPy's dtype for floats of NumPy or pandas, and float64 for anything else."""
    plain = getattr(dtype, "numpy_dtype", getattr(dtype, "subtype", dtype))
    return plain if dtype.kind == "f" else np.dtype(float)


def is_negative(cells: NDArray[Any]) -> Any:
    """Return a mask of the negative numbers in `cells`, which may hold objects."""
    numbers = as_numbers(cells) if cells.dtype == object else cells
    return np.zeros(cells.shape, bool) if numbers is None else numbers < 0


def warn_of_text(name: Hashable, cells: NDArray[Any]) -> None:
    """Warn if a column of text looks like numbers that were not parsed."""
    if (cell := _first_unparsable_cell(cells)) is not None:
        warn(
            f"`{name}` is mostly numbers, but it holds text such as {cell!r}, so it is "
            "treated as labels and is not interpolated. Convert it with pd.to_numeric, "
            "or read it with `decimal`, `thousands` or `na_values`. If it does hold "
            "labels, make it categorical."
        )


def not_numeric(dtype: Any, cells: NDArray[Any]) -> TypeError:
    """Return the error for a Series or DataArray that does not hold numbers."""
    cell = _first_unparsable_cell(cells) if cells.dtype.kind in "OUST" else None
    example = "" if cell is None else f", with text such as {cell!r}"
    return TypeError(
        f"`data` must be numeric, but it is {dtype}{example}. Convert it with "
        "pd.to_numeric or astype."
    )


def first_unreadable_position(cells: NDArray[Any]) -> str | None:
    """The text that best shows why a coordinate was not read as numbers or dates."""
    if not len(texts := _texts(cells)):
        return None
    numbers = pd.to_numeric(texts, errors="coerce")
    dates = pd.to_datetime(texts, errors="coerce", format="ISO8601", utc=True)
    unread = (dates if dates.count() > numbers.count() else numbers).isna()
    # No date in a format other than ISO is parsed here, so prefer a cell with at most
    # one digit, which is probably a stray word.
    is_word = unread & ~texts.str.contains(r"\d\D*\d")
    return texts.iloc[(is_word if is_word.any() else unread).argmax()]


def _is_number(kind: type) -> bool:
    if issubclass(kind, bool | np.timedelta64):
        return False
    return issubclass(kind, Real | Decimal)


def _first_unparsable_cell(cells: NDArray[Any]) -> str | None:
    """Return the first text that prevents mostly numeric cells from being parsed.

    Returns None if the cells are not mostly numbers.
    """
    known = cells[~pd.isna(cells)] if cells.dtype == object else cells.ravel()
    some = known[:: len(known) // _SAMPLE + 1]
    if all(isinstance(cell, bytes) and len(cell) < 2 for cell in some):
        return None  # NetCDF's characters, such as quality flags
    sample = [text for text in map(_text, some) if not _MARKER.fullmatch(text)]
    numbers = sum(_NUMBER.fullmatch(text) is not None for text in sample)
    # Objects of several types may be mixed on purpose, so a larger share of them must
    # be numbers.
    share = 1 / 2 if all(isinstance(cell, str | bytes) for cell in some) else 2 / 3
    is_plain = len(sample) == len(some) and not any(
        re.search("[.,]", t) for t in sample
    )
    if numbers <= share * len(sample) or (
        is_plain and any(map(_CODE.fullmatch, sample))
    ):
        return None
    texts = _texts(known)
    unread = pd.to_numeric(texts, errors="coerce").isna()
    return texts.iloc[unread.argmax()] if len(texts) else None


def _texts(cells: NDArray[Any]) -> Any:
    """A Series of the cells that are text."""
    texts = [_text(cell) for cell in cells.flat if isinstance(cell, str | bytes)]
    return pd.Series(texts, dtype=object)


def _text(cell: Any) -> str:
    return (
        cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
    ).strip()
