"""Parsing of durations that are written as text, and of names of time units."""

import datetime
import re
from fractions import Fraction
from typing import Any

import numpy as np

from .._types import is_a
from .times import SECONDS

_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)"
_TERM = re.compile(rf"({_NUMBER})\s*([^\W\d]+)")
_CLOCK = re.compile(r"(\d+):(\d+):(\d+(?:\.\d*)?)")
#: Numbers that each have a unit, optionally followed by hours:minutes:seconds.
_PLAIN_DURATION = re.compile(
    rf"[-+]?\s*(?:{_TERM.pattern}[\s,]*)*(?:[-+]?{_CLOCK.pattern})?"
)
_ISO_DURATION = re.compile(
    rf"([-+]?)P(?:0+Y)?(?:0+M)?(?:({_NUMBER})W)?(?:({_NUMBER})D)?"
    rf"(?:T(?:({_NUMBER})H)?(?:({_NUMBER})M)?(?:({_NUMBER})S)?)?"
)
#: NumPy's names for units, with their other spellings in pandas and in English.
_SPELLINGS = {
    "Y": "y yr year years",
    "M": "month months",
    "W": "w week weeks",
    "D": "d day days",
    "h": "h hr hour hours",
    "m": "t min minute minutes",
    "s": "s sec second seconds",
    "ms": "l ms milli millis millisecond milliseconds",
    "us": "u us \N{MICRO SIGN}s micro micros microsecond microseconds",
    "ns": "n ns nano nanos nanosecond nanoseconds",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_DAYS_AND_FINER = [unit for unit, length in SECONDS.items() if length <= SECONDS["D"]]
#: NumPy keeps the multiple of a unit in 32 bits.
_LARGEST_COUNT = 2**31 - 1

TIME_UNIT_REMEDY = (
    'Give a unit such as "Y", "M", "W", "D", "h", "min" or "s", its name, such as '
    '"day", or a duration, such as "15min".'
)


def unambiguous_duration(text: str) -> str:
    """Return `text` in a form that pandas parses correctly, or raise a ValueError.

    pandas would take "P1M" for a minute, "1,5D" for 15 days and "5" for nanoseconds.
    """
    text = text.strip()
    if (iso := _ISO_DURATION.fullmatch(text)) and re.search(r"\d", text):
        sign, *counts = iso.groups()
        parts = zip(counts, ("W", "D", "h", "min", "s"))
        terms = [count + unit for count, unit in parts if count and float(count)]
        return sign + (" ".join(terms) or "0s")
    if text.endswith("MS") or re.match(r"[-+]?P[^T]*[YM]", text):
        raise ValueError("months and years have no fixed length")
    if re.fullmatch(rf"[-+]?{_NUMBER}", text):
        raise ValueError(f"{text!r} has no unit")
    if not _PLAIN_DURATION.fullmatch(text):
        raise ValueError(
            f"{text!r} is not a series of numbers and units, with a point for decimals"
        )
    return text


def as_clear_text(duration: Any) -> Any:
    """Return text or a pandas offset as unambiguous text, and anything else as it is.

    A unit with no count, such as the frequency "h", is taken to mean "1h".
    """
    if is_a(duration, "pandas.BaseOffset"):
        duration = duration.freqstr
    if not isinstance(duration, str):
        return duration
    return unambiguous_duration(f"1{duration}" if duration.isalpha() else duration)


def seconds_in_time_unit(unit: object, year: Fraction = SECONDS["Y"]) -> Fraction:
    """Return the length of a time unit in seconds, where a year is `year` seconds.

    The message of a ValueError gives only the cause. The caller adds the name of the
    argument.
    """
    lengths = SECONDS | {"Y": year, "M": year / 12}
    return sum((count * lengths[name] for count, name in _terms(unit)), Fraction())


def read_time_unit(name: str, unit: object) -> np.dtype[Any]:
    """The dtype of durations that are counted in `unit`."""
    try:
        seconds = seconds_in_time_unit(unit)
        if seconds <= 0:
            raise ValueError("its length is not above 0")
        # Prefer the base unit that the user wrote, if the length is a whole number of
        # it.
        for base in (_terms(unit)[0][1], *_DAYS_AND_FINER):
            count = seconds / SECONDS[base]
            if count.denominator == 1 and count <= _LARGEST_COUNT:
                return np.dtype(f"m8[{count}{base}]")
        raise ValueError("it has too many digits for a NumPy dtype")
    except ValueError as error:
        raise ValueError(
            f"`{name}` must name a unit of time, not {unit!r} ({error}). "
            f"{TIME_UNIT_REMEDY}"
        ) from None


def _terms(duration: object) -> list[tuple[Fraction, str]]:
    """The parts that add up to a duration, each as a count and NumPy's unit."""
    given = as_clear_text(duration)
    if is_a(given, "pandas.Timedelta"):  # which has nanoseconds
        given = given.to_numpy()
    elif isinstance(given, datetime.timedelta):
        given = np.timedelta64(given)
    if isinstance(given, np.timedelta64):
        base, multiple = np.datetime_data(given.dtype)
        if np.isnat(given) or base not in SECONDS:
            raise ValueError("it has no length in seconds")
        return [(Fraction(int(given.astype(np.int64)) * multiple), base)]
    if not isinstance(given, str):
        raise ValueError("it is neither text nor a duration")
    terms = [(count, _numpy_unit(word)) for count, word in _TERM.findall(given)]
    if clock := _CLOCK.search(given):
        terms += zip(clock.groups(), "hms")
    sign = -1 if "-" in given else 1
    return [(sign * Fraction(count), base) for count, base in terms]


def _numpy_unit(word: str) -> str:
    """Return NumPy's name for the time unit `word`.

    Case matters only in "M" for a month and "m" for a minute.
    """
    if word in SECONDS:
        return word
    if word.lower() not in _UNITS:
        raise ValueError(f"{word!r} is not a known unit")
    return _UNITS[word.lower()]
