"""A table's columns, sorted by what they hold and joined again."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._types import Bools
from ..curves.job import Job
from ..reading import cells
from ..reading.distances import check_circular, read_circular


def holds_numbers(dtype: Any) -> bool:
    return dtype.kind in "fiuc"


def read_numbers(frame: Any, chosen: Bools, warn: bool = True) -> Any:
    """With floats in the `chosen` columns that hold numbers as objects.

    It warns of those that hold numbers as text.
    """
    frame = frame.copy(deep=False)
    for place, dtype in enumerate(frame.dtypes.tolist()):
        if dtype.kind not in "OUS" or not chosen[place]:
            continue
        if isinstance(dtype, pd.CategoricalDtype | pd.PeriodDtype):
            continue
        plain = isinstance(dtype, np.dtype)
        objects = frame.iloc[:, place].to_numpy(object)
        is_text = not plain and pd.api.types.is_string_dtype(dtype)
        if not is_text and (numbers := cells.as_numbers(objects)) is not None:
            frame.isetitem(place, numbers if plain else pd.array(numbers, "Float64"))
        elif warn:
            cells.warn_of_text(frame.columns[place], objects)
    return frame


def as_rows(columns: Any, dtype: Any) -> NDArray[Any]:
    """Columns of numbers as rows, with NaN for what is missing."""
    if isinstance(columns.dtypes.iloc[0], np.dtype):
        return columns.to_numpy(dtype).T
    return columns.to_numpy(dtype, na_value=np.nan).T


class Columns:
    """The columns of a DataFrame, or a Series as one, with their numbers read."""

    def __init__(self, data: Any, is_data: Bools, circular: Any) -> None:
        self.data, self.is_series = data, isinstance(data, pd.Series)
        self.given = data.to_frame() if self.is_series else data
        self.frame, self.dtypes = self.given, self.given.dtypes.tolist()
        #: Which columns came as objects or text.
        self.were_objects = np.array([d.kind in "OUS" for d in self.dtypes], bool)
        if self.were_objects.any():
            self.frame = read_numbers(self.given, is_data, warn=not self.is_series)
            self.dtypes = self.frame.dtypes.tolist()
        self.numeric = is_data & np.array(list(map(holds_numbers, self.dtypes)), bool)
        if isinstance(circular, Mapping):
            names = [data.name] if self.is_series else data.columns.tolist()
            check_circular(circular, [names[k] for k in np.flatnonzero(self.numeric)])
            self.turns = [read_circular(circular, name, None) for name in names]
        else:
            turn = read_circular(circular, None, None)
            self.turns = [
                turn if numeric else None for numeric in self.numeric.tolist()
            ]

    def refuse_labels(self) -> None:
        """A Series has no other columns, so labels leave it nothing to interpolate."""
        if self.is_series:
            raise cells.not_numeric(self.data.dtype, self.data.to_numpy())

    def apply(
        self, chosen: Bools, job: Job, work: Callable[[Any, Job], Any]
    ) -> list[Any]:
        """Apply `work` to the `chosen` columns, all that are alike at once.

        The columns of each result are labelled with their places.
        """
        alike: dict[Any, list[int]] = {}
        for place in np.flatnonzero(chosen).tolist():
            alike.setdefault((self.dtypes[place], self.turns[place]), []).append(place)
        parts = []
        for (_, turn), places in alike.items():
            columns = self.frame.iloc[:, np.array(places)].reset_index(drop=True)
            own_job = job._replace(variable=self.data.name) if self.is_series else job
            if not self.is_series:
                labels = {columns.columns.name or "column": columns.columns}
                own_job = job._replace(labels=[labels])
            if turn is not None:
                signed = (as_rows(columns, float) < 0).any(axis=-1, keepdims=True)
                own_job = own_job._replace(circular=turn, signed=signed)
            part = work(columns, own_job)
            part.columns = np.array(places)
            parts.append(part)
        return parts

    def unchanged(self, chosen: Bools) -> list[Any]:
        """Copies of the `chosen` columns, in the same way as `apply` gives them."""
        places = np.flatnonzero(chosen)
        if not places.size:
            return []
        return [self.given.iloc[:, places].set_axis(places, axis=1).copy()]

    def join(self, parts: list[Any], index: Any) -> Any:
        """The kind of object that was given, from the results of the methods above."""
        for part in parts:
            part.index, part.attrs = pd.RangeIndex(len(index)), {}
        if parts:
            result = pd.concat(parts, axis=1).sort_index(axis=1)
        else:
            result = pd.DataFrame(index=index)
        places = result.columns.to_numpy(int)
        whole = len(places) == self.given.shape[1]
        result.index = index
        result.columns = self.given.columns if whole else self.given.columns[places]
        if self.is_series:
            result = result.iloc[:, 0].copy()
            result.name = self.data.name
        result.attrs = dict(self.data.attrs)
        return result
