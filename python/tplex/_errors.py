"""Exceptions and warnings."""

import inspect
import warnings


class Error(Exception):
    """The command failed. The message is its own, so it spells keywords as flags."""

    __module__ = "tplex"


class UsageError(Error, ValueError):
    """A keyword or its value is wrong."""

    __module__ = "tplex"


class TplexWarning(UserWarning):
    """The command has a doubt, mostly about how the data is meant."""

    __module__ = "tplex"


def warn(message: str) -> None:
    """Issue a warning at the line that called this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(message, TplexWarning, stacklevel=level)
