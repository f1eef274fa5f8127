"""A database on disk."""

import json
import os
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal, overload

import pandas as pd

from ._analyses import Analyses
from ._call import Call, Chunks, Data, Duration, Path
from ._errors import warn
from ._explorer import Explorer


class Database(Analyses):
    """A file of contacts and of the groups that were found in them. The first ``ingest`` creates it.

    Each method runs the command of its name, and its keywords mirror the flags that ``tplex help COMMAND`` lists.
    Nothing stays open between calls, so there is nothing to close.
    """

    __module__ = "tplex"

    def __init__(self, path: Path) -> None:
        self.path = os.path.abspath(os.path.expanduser(path))

    def __fspath__(self) -> str:
        return self.path

    def __repr__(self) -> str:
        return f"tplex.Database({self.path!r})"

    @overload
    def ingest(self, data: Data, *, dry_run: Literal[False] = ..., **flags: Any) -> None: ...

    @overload
    def ingest(self, data: Data, *, dry_run: Literal[True], **flags: Any) -> pd.DataFrame: ...

    def ingest(self, data: Data, **flags: Any) -> Any:
        """Add the contacts of a DataFrame or of files, all or none, and refresh the stored groups.

        With ``dry_run=True``, store nothing, and return the first contacts as they would be read.
        """
        call = Call("ingest", self, data, flags)
        if flags.get("dry_run"):
            return call.rows()
        call.text()
        return None

    def annotate(self, data: "pd.DataFrame | Path", **flags: Any) -> None:
        """Store attributes of the vertices. The labels are in the column ``vertex``, or else the index or first column.

        New values replace old ones, and a missing value removes one.
        """
        Call("annotate", self, data, flags).text()

    def profile(self, delta: Duration | Iterable[Duration] | None = None, **flags: Any) -> pd.DataFrame:
        """Show how large and how many the groups would be, for one ``delta``, several, or some that suit the data."""
        return Call("profile", self, None, dict(flags, delta=delta)).frame()

    @overload
    def enumerate(
        self, delta: Duration | None = ..., k: int | None = ..., *, count: Literal[False] = ..., **flags: Any,
    ) -> None: ...

    @overload
    def enumerate(
        self, delta: Duration | None = ..., k: int | None = ..., *, count: Literal[True], **flags: Any,
    ) -> int: ...

    def enumerate(self, delta: Duration | None = None, k: int | None = None, **flags: Any) -> int | None:
        """Find the groups and store them; after an interrupt, the same call resumes.

        With ``count=True``, store nothing, and return their number.
        """
        output = Call("enumerate", self, None, dict(flags, delta=delta, k=k)).text()
        return int(output) if flags.get("count") else None

    @overload
    def query(
        self, *, chunksize: None = ..., count: Literal[False] = ..., output: None = ..., **flags: Any,
    ) -> pd.DataFrame: ...

    @overload
    def query(
        self, *, chunksize: int, count: Literal[False] = ..., output: None = ..., **flags: Any,
    ) -> Chunks: ...

    @overload
    def query(
        self, *, chunksize: None = ..., count: Literal[True], output: None = ..., **flags: Any,
    ) -> int: ...

    @overload
    def query(
        self, *, chunksize: None = ..., count: Literal[False] = ..., output: Path, **flags: Any,
    ) -> None: ...

    def query(self, **flags: Any) -> Any:
        """List stored groups, with the filters and the results of ``tplex.find``.

        If several sets of them are stored, ``delta`` and ``k`` choose one.
        """
        return Call("query", self, None, flags).rows()

    def show(self, id: str, **flags: Any) -> pd.DataFrame:
        """Tell why a group is one: for each pair ``u`` and ``v``, the stretches in which they met or were missing."""
        return Call("show", self, [id], flags).frame()

    def export(self, **flags: Any) -> pd.DataFrame:
        """Return the contacts, as ``time``, ``u``, ``v``, and ``end`` if they have durations."""
        return Call("export", self, None, flags).frame()

    def info(self, **flags: Any) -> dict[str, Any]:
        """Describe the contacts, and in ``result_sets`` the stored groups."""
        call = Call("info", self, None, dict(flags, format="json"))
        info: dict[str, Any] = json.loads(call.text(), parse_float=_fraction)
        for name in ("first", "last"):
            if isinstance(info[name], str):
                info[name] = pd.Timestamp(info[name]).tz_convert(call.types.zone)
        return info

    def delete(self, **flags: Any) -> None:
        """Remove the contacts of ``vertex``, those ``before`` a time, or with both that vertex's earlier ones.

        Either as None is left out, so that more is removed. That may be a slip, and so a warning comes first.
        """
        unset = [name for name in ("vertex", "before") if flags.get(name, ...) is None or flags.get(name) is False]
        if len(unset) == 1 and flags.keys() >= {"vertex", "before"}:
            reach = "every vertex" if unset == ["vertex"] else "all times"
            warn(f"{unset[0]}={flags[unset[0]]} deletes contacts of {reach}: if that is meant, leave the keyword out")
        Call("delete", self, None, flags).text()

    def serve(self, **flags: Any) -> Explorer:
        """Start the explorer in the background. Open the ``url`` of the result in a browser, and ``close`` it after."""
        return Explorer(Call("serve", self, None, flags).start())

    def merge(self, parts: Path | Iterable[Path], **flags: Any) -> None:
        """Store the files that ``enumerate(part="I/N", output=...)`` wrote for all parts as one result set."""
        Call("merge", self, parts, flags).text()

    def refresh(self, **flags: Any) -> None:
        """Bring the stored groups up to date, after ``no_refresh=True`` or an interrupt."""
        Call("refresh", self, None, flags).text()

    def drop(self, delta: Duration, k: int | None = None, **flags: Any) -> None:
        """Remove a result set. The contacts stay."""
        Call("drop", self, None, dict(flags, delta=delta, k=k)).text()

    def compact(self, **flags: Any) -> None:
        """Give back free space, and erase what was deleted."""
        Call("compact", self, None, flags).text()

    def check(self, **flags: Any) -> None:
        """Verify the whole file, and raise ``tplex.Error`` if it is damaged."""
        Call("check", self, None, flags).text()

    def backup(self, path: Path, **flags: Any) -> "Database":
        """Write a consistent copy to a new file, and return it."""
        Call("backup", self, path, flags).text()
        return Database(path)


def _fraction(text: str) -> float | Decimal:
    """Return a float, unless that would lose digits."""
    number = float(text)
    return number if Decimal(repr(number)) == Decimal(text) else Decimal(text)
