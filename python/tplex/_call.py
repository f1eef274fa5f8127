"""One call of the command, from Python's arguments to Python's result."""

import contextlib
import datetime as dt
import operator
import os
import tempfile
from collections.abc import Generator, Iterable, Iterator
from typing import IO, Any, TypeAlias

import pandas as pd

from . import _upload
from ._columns import time_column
from ._errors import UsageError
from ._flags import as_flags
from ._frames import Types, could_set_types, in_chunks
from ._process import Process
from ._status import Status
from ._zones import parse_zone, with_day_of_on

Path: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = "pd.DataFrame | Path | Iterable[Path]"
Duration: TypeAlias = float | str | dt.timedelta
Chunks: TypeAlias = "Generator[pd.DataFrame, None, None]"


class Call:
    """A command, its data and its keywords. Each method runs it, for one kind of result."""

    def __init__(self, command: str, database: Path | None, data: "Data | None", keywords: dict[str, Any]) -> None:
        self._command = command
        self._keywords = {name: value for name, value in keywords.items() if value is not None}
        self._status = Status(quiet=self._keywords.pop("quiet", False))
        self._paths = [] if database is None else [os.fspath(database)]
        self._frame = None
        self.types = Types()
        if isinstance(data, pd.DataFrame):
            self._take_frame(data)
        elif data is not None:
            self._paths += _paths(data)
        if "timezone" in self._keywords:  # so that a wrong one is refused before the work
            self.types.zone = parse_zone(self._keywords["timezone"])

    def _take_frame(self, frame: pd.DataFrame) -> None:
        self._frame = _upload.with_index(frame)
        self._paths.append("-")
        if self._command == "annotate":
            return
        if "duration" not in str(self._keywords.get("columns")):  # no column is one unless it is named as such
            self._frame = _upload.in_seconds(self._frame)
        self._keywords.setdefault("list_separator", "none")  # a frame has real lists, so a string is one label

    def start(self) -> Process:
        if self._frame is None:
            return self._start(None)
        # Through a pipe, the part of a frame that was written before a failure would be stored as if it were all.
        with tempfile.TemporaryFile(dir=self._keywords.get("temp_dir")) as file:
            try:
                self._keywords.update(_upload.write(self._frame, file, self._status))
            finally:
                self._status.clear()
            if self._command != "annotate":
                self._follow_times(self._frame, file)
            return self._start(file)

    def _start(self, stdin: IO[bytes] | None) -> Process:
        flags = as_flags(self._command, with_day_of_on(self._keywords, self.types.zone or "UTC"))
        return Process([self._command, *flags, "--", *self._paths], stdin, self._status)

    def _follow_times(self, frame: pd.DataFrame, file: IO[bytes]) -> None:
        """Type the result like the frame's times, whose zone is also the default of timezone."""
        if not any(could_set_types(column) for _, column in frame.items()):
            return
        name = time_column(file, frame.columns, self._keywords)
        if name is None:
            return
        given_zone = self.types.zone
        self.types.follow(frame[name])
        if "timezone" in self._keywords:
            self.types.zone = given_zone
        elif self.types.zone not in (None, "UTC"):
            self._keywords["timezone"] = self.types.zone

    @contextlib.contextmanager
    def _results(self) -> Iterator[Iterator[Any]]:
        process = self.start()
        try:
            yield process.results()
        finally:
            process.stop()

    def text(self) -> str:
        with self._results() as results:
            return "".join(results)

    def rows(self) -> Any:
        """Return a DataFrame, or what the keywords count, output or chunksize ask for in its place."""
        chunksize = self._keywords.pop("chunksize", None)
        to_file = "output" in self._keywords
        if to_file:
            self._keywords["output"] = os.path.abspath(_paths(self._keywords["output"])[0])  # even "-" is a file
        if "format" in self._keywords and not to_file:
            raise UsageError("format is that of a file: pass output too")
        if chunksize is not None:
            if to_file or self._keywords.get("count") or operator.index(chunksize) < 1:
                raise UsageError("chunksize is a number of rows, at least 1, and goes without count and output")
            return self._chunks(chunksize)
        if to_file:
            self.text()
            return None
        if self._keywords.get("count"):
            return int(self.text())
        with self._results() as results:
            return pd.concat(list(self._frames(results)), ignore_index=True)

    def frame(self, gaps: bool = False) -> pd.DataFrame:
        """Return rows, typed for the usual case. Gaps says that integers and truth values may be missing."""
        self.types.gaps = gaps
        frame: pd.DataFrame = self.rows()
        return frame

    def _chunks(self, size: int) -> Chunks:
        with self._results() as results:
            for chunk in in_chunks(self._frames(results), size):
                self._status.clear()  # the caller may print
                yield chunk

    def _frames(self, results: Iterator[Any]) -> Iterator[pd.DataFrame]:
        return (self.types.frame(result) for result in results if not isinstance(result, str))


def _paths(data: Any) -> list[str]:
    """Return one path or several. The strings of a Series or a dict are more likely labels or the names of columns."""
    is_several = isinstance(data, Iterable) and not isinstance(data, (str, dict, pd.Series))
    paths = list(data) if is_several else [data]
    if not all(isinstance(path, (str, os.PathLike)) for path in paths):
        raise TypeError(f"the data must be a DataFrame, a path or several paths, and this {type(data).__name__} is not")
    return [os.path.expanduser(path) for path in paths]
