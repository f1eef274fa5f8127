"""A DataFrame as a file that the command reads back cell for cell."""

import functools
import json
from collections.abc import Callable
from typing import IO, Any

import numpy as np
import pandas as pd

from ._errors import UsageError
from ._status import Status
from ._values import COLLECTIONS, is_missing, quoted, seconds, spell

ROWS_AT_ONCE = 100_000


def with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a frame whose first columns are the levels of its index, unless those only number the rows."""
    columns = {}
    for level in range(frame.index.nlevels):
        values = frame.index.get_level_values(level)
        name = values.name
        if name is None and not pd.api.types.is_integer_dtype(values):
            name = "time" if values.dtype.kind in "mM" else f"level_{level}"
        if name is not None and name not in frame.columns:
            columns[str(name)] = _plain_array(values.array)
    for name, column in frame.items():
        if str(name) in columns:
            raise UsageError(f"the DataFrame has two columns named {name}")
        columns[str(name)] = _plain_array(column.array)
    return pd.DataFrame(columns, copy=False)


def _plain_array(values: Any) -> Any:
    """Return categories of dates, timedeltas or floats as their own type, which may hold a zone."""
    if isinstance(values, pd.Categorical) and values.categories.dtype.kind in "Mmf":
        return values.categories.array.take(values.codes, allow_fill=True)
    return values


def in_seconds(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a frame with bare seconds for its timedeltas. The command reads a unit in a duration, not in a time."""
    columns = {
        name: column.map(seconds, na_action="ignore") if column.dtype.kind == "m" else column
        for name, column in frame.items()
    }
    return pd.DataFrame(columns, copy=False)


def write(frame: pd.DataFrame, file: IO[bytes], status: Status) -> dict[str, Any]:
    """Write a frame, and return the keywords that say how to read it."""
    keywords = {"encoding": "utf-8"}
    if frame.empty:
        raise UsageError("the DataFrame is empty")
    if _suits_csv(frame):
        keywords.update(delimiter=",", header="yes")
        file.write(",".join(map(_csv_cell, frame.columns)).encode() + b"\n")
        lines = _csv_lines
    else:
        lines = _json_lines
    for start in range(0, len(frame), ROWS_AT_ONCE):
        status.show(f"passing the DataFrame  {start / len(frame):.0%}")
        part = frame.iloc[start:start + ROWS_AT_ONCE]
        file.write("\n".join(lines(part)).encode(errors="backslashreplace") + b"\n")
    file.seek(0)
    return keywords


def _suits_csv(frame: pd.DataFrame) -> bool:
    """CSV is read five times as fast as JSON, but there a first row that is unlike data may pass for the header."""
    if any(_needs_json(column.tolist()) for _, column in frame.items() if column.dtype.kind == "O"):
        return False
    first = ["" if is_missing(value) else spell(value) for value in frame.iloc[0]]
    return all(first) and any(text[0].isdigit() for text in first)


def _needs_json(values: list[Any]) -> bool:
    """CSV has no lists, and with a zero byte, which bytes may hold too, it counts as damaged."""
    has_lists_or_bytes = any(issubclass(kind, (*COLLECTIONS, bytes)) for kind in set(map(type, values)))
    return has_lists_or_bytes or "\0" in "".join([value for value in values if isinstance(value, str)])


def _csv_lines(frame: pd.DataFrame) -> list[str]:
    columns = [_cells(column, _csv_cell) for _, column in frame.items()]
    return list(map(",".join, zip(*columns)))


def _csv_cell(value: Any) -> str:
    """Without its quotes, a cell would be trimmed, or might start a comment."""
    return "" if is_missing(value) else quoted(spell(value))


def _json_lines(frame: pd.DataFrame) -> list[str]:
    keys = [json.dumps(name) + ":" for name in frame.columns]
    columns = [_cells(column, _json_cell) for _, column in frame.items()]
    rows = (row for row in zip(*columns) if row.count("null") < len(row))  # only in CSV are empty rows skipped
    return ["{" + ",".join(map(str.__add__, keys, row)) + "}" for row in rows]


def _json_cell(value: Any) -> str:
    if isinstance(value, COLLECTIONS):
        return "[" + ",".join(map(_json_cell, value)) + "]"
    return "null" if is_missing(value) else json.dumps(spell(value))


def _cells(column: pd.Series, cell: Callable[[Any], str]) -> list[str]:
    """Spell a column. Labels and times recur, so each is spelled only once where that can be told."""
    if column.dtype.kind in "iuM":
        codes, distinct = pd.factorize(column)
        texts = np.array([*_plain_cells(distinct), cell(None)], dtype=object)  # a missing value has the code -1
        return list(texts[codes])
    # As a float of Python, a float32 of 0.1 would become 0.10000000149.
    values = list(column.to_numpy()) if column.dtype == "float32" else column.tolist()
    # Of other types, some cannot be looked up, and the two readings of a repeated hour would pass for one.
    if set(map(type, values)) <= {str, int, float, bool, type(None), type(pd.NA)}:
        cell = functools.lru_cache(maxsize=None, typed=True)(cell)
    return list(map(cell, values))


def _plain_cells(values: pd.Index) -> list[str]:
    """Spell integers or dates, which need no escapes in either format."""
    if values.dtype.kind != "M":
        return [f'"{number}"' for number in values.tolist()]
    dates = pd.DatetimeIndex(values)
    if dates.tz is None:  # a midnight is spelled as its day, which a column of times of day can then complete
        texts = np.datetime_as_string(dates.values, unit="auto")
    else:
        texts = np.datetime_as_string(dates.values, timezone="UTC")
    return [f'"{date}"' for date in texts.tolist()]
