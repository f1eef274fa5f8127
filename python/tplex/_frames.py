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

from ._errors import Error, UsageError

UNITS = ["s", "ms", "us", "ns"]
# A float below this keeps every nanosecond, so the command never sends such times as decimals.
LONG_FLOAT = 2**52 / 1e9


@dataclass
class Types:
    """How to type a result, so that it can be compared and merged with the data that it came from."""

    zone: dt.tzinfo | str | None = "UTC"  # None for naive dates
    unit: str = "us"  # of dates, unless they need a finer one
    floats: bool = False  # long times were floats, so their last digits mean nothing
    gaps: bool = False  # integers may be missing

    @classmethod
    def like(cls, frame: pd.DataFrame) -> "Types":
        """Only the command knows which column holds the times, so this goes by all that might."""
        types = cls()
        columns = [column for _, column in frame.items()]
        types.floats = any(column.dtype.kind == "f" and column.abs().gt(LONG_FLOAT).any() for column in columns)
        dates = [pd.DatetimeIndex(column.iloc[:1]) for column in columns if column.dtype.kind == "M"]
        if dates:
            first = next((column for column in dates if column.tz is not None), dates[0])
            types.zone = first.tz
            types.unit = np.datetime_data(first.values.dtype)[0]
        return types

    def use_zone(self, zone: dt.tzinfo | str) -> None:
        """Find out before the work, and not after it, whether pandas knows a zone."""
        try:
            pd.Timestamp(0, tz=zone)
        except (KeyError, TypeError, ValueError):
            advice = "use a name such as Europe/Paris or an offset such as +02:00"
            raise UsageError(f"timezone {zone!r} is unknown: {advice}") from None
        self.zone = zone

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
                case "int64" if self.gaps:
                    return pd.Series(values, dtype="Int64")
                case "decimal" if self.floats:
                    return pd.Series(np.array(values, dtype="float64"))
                case "decimal":
                    return pd.Series([value and Decimal(value) for value in values], dtype=object)
                case "int64" | "float64":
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


def _lists(lengths: list[int], items: list[int], labels: list[str]) -> pd.Series:
    known = np.array([label or None for label in labels], dtype=object)  # an attribute that is missing is empty
    flat = known[np.array(items, dtype=np.intp)].tolist()
    bounds = itertools.pairwise(itertools.accumulate(lengths, initial=0))
    with _collector_paused():
        return pd.Series([flat[start:end] for start, end in bounds], dtype=object)


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Each few hundred new lists would start the collector, whose rounds then take longer than all else."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()


def in_chunks(frames: Iterable[pd.DataFrame], size: int) -> Iterator[pd.DataFrame]:
    """Yield the rows of frames in chunks of one size, numbered on. No rows at all make one empty chunk."""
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
