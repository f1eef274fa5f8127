"""Python's values as the command reads them, in a flag or in a cell."""

import datetime as dt
import os
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ._zones import zone_name

COLLECTIONS = (list, tuple, set, frozenset, range, np.ndarray, pd.Series, pd.Index, pd.api.extensions.ExtensionArray)


def is_missing(value: Any) -> bool:
    return pd.isna(value) is True or isinstance(value, np.floating) and bool(np.isnan(value))


def spell(value: Any) -> str:
    """Return a value as text, with all its digits."""
    if isinstance(value, str):
        return str.__str__(value)  # the member of an enum would give its name
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))  # one missing value makes floats of a column of integers, and 7.0 is another label
    if isinstance(value, (dt.timedelta, np.timedelta64)):
        return f"{seconds(value)}s"
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, dt.tzinfo):
        return zone_name(value)
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(value)


def seconds(duration: Any) -> str:
    microseconds, rest = divmod(pd.Timedelta(duration), pd.Timedelta(microseconds=1))
    exact = Decimal(f"{microseconds * 1000 + rest.nanoseconds}e-9")
    return f"{exact:f}".rstrip("0").rstrip(".")


def quoted(text: str) -> str:
    """Return text in the quotes of CSV."""
    return '"' + text.replace('"', '""') + '"'
