"""A database on disk."""

import json
import os
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal, overload

import pandas as pd

from ._call import Call, Chunks, Data, Duration, Path
from ._errors import warn
from ._explorer import Explorer


class Database:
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
        return self._frame(Call("profile", self, None, dict(flags, delta=delta)))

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

    def companions(self, vertex: object, **flags: Any) -> pd.DataFrame:
        """Rank the others by the ``time`` that they share a stored group with a vertex, or with all of several."""
        return self._frame(Call("companions", self, None, dict(flags, vertex=vertex)))

    def missing(self, **flags: Any) -> pd.DataFrame:
        """Rank the pairs ``u`` and ``v`` by the ``time`` of the stored groups that they share without a contact."""
        return self._frame(Call("missing", self, None, flags))

    def stats(self, **flags: Any) -> pd.DataFrame:
        """Count the stored groups in bins. The column ``by`` says whether a row is one of size, duration or time."""
        call = Call("stats", self, None, flags)
        call.types.gaps = True
        return self._frame(call)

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

    @staticmethod
    def _frame(call: Call) -> pd.DataFrame:
        frame: pd.DataFrame = call.rows()
        return frame


def _fraction(text: str) -> float | Decimal:
    """Return a float, unless that would lose digits."""
    number = float(text)
    return number if Decimal(repr(number)) == Decimal(text) else Decimal(text)
