"""Keywords as flags. Which flags there are, and what values they take, is for the command to say."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import UsageError
from ._values import is_missing, quoted, spell

# Of any other flag that is repeated, the command would quietly take the last value.
REPEATABLE = {"vertex", "any_vertex", "without", "where", "keep", "ignore_vertex", "show", "sbatch"}
# An empty list would leave these out, and so select or delete far more than was meant.
NEVER_EMPTY = {"vertex", "any_vertex"}


def as_flags(command: str, keywords: Mapping[str, Any]) -> list[str]:
    """Return each value joined to its flag, so that none can be taken for a flag itself."""
    flags = []
    for name, value in keywords.items():
        flag = name.rstrip("_").replace("_", "-")
        flags += [f"--{flag}={text}" for text in _texts(command, name, value)]
    return flags


def _texts(command: str, name: str, value: Any) -> list[str]:
    if value is None:
        return []
    if isinstance(value, (bool, np.bool_)):
        if name == "header":
            return ["yes" if value else "no"]
        return ["true"] if value else []

    texts = _items(name, value)
    if name == "columns":
        return [",".join(texts)]
    if name == "show" and not isinstance(value, str):  # the command reads each value as a row of CSV
        return [quoted(text) for text in texts]
    if not texts and name in NEVER_EMPTY:
        raise UsageError(f"{name} is empty: name at least one vertex")
    if len(texts) != 1 and name not in REPEATABLE and (command, name) != ("profile", "delta"):
        raise UsageError(f"{name} takes one value, not {len(texts)}")
    return texts


def _items(name: str, value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [_pair(name, str(key), item) for key, items in value.items() for item in _items(name, items)]
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return [text for item in value for text in _items(name, item)]
    if is_missing(value):
        raise UsageError(f"{name} has the missing value {value!r}")
    return [spell(value)]


def _pair(name: str, key: str, item: str) -> str:
    """Return an entry of a dict. The name of an attribute is its key, and that of a column its item."""
    if name == "where" and "=" in key:
        key = quoted(key)
    if name == "columns" and ("," in item or "=" in item):
        item = quoted(item)
    return f"{key}={item}"
