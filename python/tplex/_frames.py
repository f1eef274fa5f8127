"""The command's batches of rows as DataFrames."""

import contextlib
import datetime as dt
import gc
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ._errors import Error

UNITS = ["s", "ms", "us", "ns"]
# A float below this keeps every nanosecond, so the command never sends such times as decimals.
LONG_FLOAT = 2**52 / 1e9


@dataclass
class Types:
    """How to type a result, so that it can be compared and merged with the data that it came from."""

    zone: dt.tzinfo | str | None = "UTC"  # None for naive dates
    unit: str = "us"  # of dates, unless they need a finer one
    floats: bool = False  # the times came as floats above LONG_FLOAT, so their last digits mean nothing
    gaps: bool = False  # integers and truth values may be missing

    def follow(self, times: pd.Series) -> None:
        """Take on the type of the column of times in a DataFrame."""
        times = times.infer_objects()
        self.floats = _has_long_floats(times)
        if times.dtype.kind == "M":
            dates = pd.DatetimeIndex(times.iloc[:1])
            self.zone = dates.tz
            self.unit = np.datetime_data(dates.values.dtype)[0]

    def frame(self, columns: list[dict[str, Any]]) -> pd.DataFrame:
        return pd.DataFrame({column["name"]: self._column(column) for column in columns}, copy=False)

    def _column(self, column: dict[str, Any]) -> pd.Series:
        kind, values = column["type"], column["values"]
        try:
            match kind:
                case "text":
                    return pd.Series(values, dtype=str)
                case "list":
                    return _lists(values, column["items"], column["labels"])
                case "int64" | "bool" if self.gaps or None in values:
                    return pd.Series(values, dtype="Int64" if kind == "int64" else "boolean")
                case "decimal" if self.floats:
                    return pd.Series(np.array(values, dtype="float64"))
                case "decimal":
                    return pd.Series([value and Decimal(value) for value in values], dtype=object)
                case "int64" | "float64" | "bool":
                    return pd.Series(np.array(values, dtype=kind))
            return self._times(np.array(values, dtype=kind))
        except (OverflowError, pd.errors.OutOfBoundsDatetime, pd.errors.OutOfBoundsTimedelta) as error:
            raise Error(f"{column['name']} is beyond what pandas holds as {kind}: pass output='FILE.tsv'") from error

    def _times(self, values: Any) -> pd.Series:
        times = pd.Index(values)
        if hasattr(times, "as_unit"):  # before version 2, pandas has only nanoseconds
            times = times.as_unit(max(times.unit, self.unit, key=UNITS.index))
        if values.dtype.kind == "M":
            times = times.tz_localize("UTC").tz_convert(self.zone)
        return pd.Series(times)


def could_set_types(column: pd.Series) -> bool:
    """Report whether a result would be typed after a column, if that held the times."""
    column = column.infer_objects()
    return column.dtype.kind == "M" or _has_long_floats(column)


def _has_long_floats(column: pd.Series) -> bool:
    return bool(column.dtype.kind == "f" and column.abs().gt(LONG_FLOAT).any())


def _lists(lengths: list[int], items: list[int], labels: list[str]) -> pd.Series:
    known = np.array([label or None for label in labels], dtype=object)  # an attribute that is missing is empty
    flat = known[np.array(items, dtype=np.intp)].tolist()
    bounds = itertools.pairwise(itertools.accumulate(lengths, initial=0))
    with _collector_paused():
        return pd.Series([flat[start:end] for start, end in bounds], dtype=object)


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Each few hundred new lists would start the collector, whose passes then take longer than all else."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()


def in_chunks(frames: Iterable[pd.DataFrame], size: int) -> Iterator[pd.DataFrame]:
    """Yield the rows of frames in chunks of one size, with one running index. No rows make one empty chunk."""
    done = 0
    waiting: list[pd.DataFrame] = []
    for frame in frames:
        waiting.append(frame)
        if sum(map(len, waiting)) < size:
            continue
        rows = _numbered(waiting, done)
        whole = len(rows) - len(rows) % size
        for start in range(0, whole, size):
            yield rows.iloc[start:start + size].copy()
        done += whole
        waiting = [rows.iloc[whole:]]
    if done == 0 or sum(map(len, waiting)) > 0:
        yield _numbered(waiting, done)


def _numbered(frames: list[pd.DataFrame], first: int) -> pd.DataFrame:
    rows = pd.concat(frames, ignore_index=True)
    rows.index += first
    return rows
