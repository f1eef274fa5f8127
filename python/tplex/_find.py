"""A search that stores nothing."""

from typing import Any, Literal, overload

import pandas as pd

from ._call import Call, Chunks, Data, Duration, Path


@overload
def find(
    data: Data, delta: Duration | None = ..., k: int | None = ..., *,
    chunksize: None = ..., count: Literal[False] = ..., output: None = ..., **flags: Any,
) -> pd.DataFrame: ...


@overload
def find(
    data: Data, delta: Duration | None = ..., k: int | None = ..., *,
    chunksize: int, count: Literal[False] = ..., output: None = ..., **flags: Any,
) -> Chunks: ...


@overload
def find(
    data: Data, delta: Duration | None = ..., k: int | None = ..., *,
    chunksize: None = ..., count: Literal[True], output: None = ..., **flags: Any,
) -> int: ...


@overload
def find(
    data: Data, delta: Duration | None = ..., k: int | None = ..., *,
    chunksize: None = ..., count: Literal[False] = ..., output: Path, **flags: Any,
) -> None: ...


def find(data: Data, delta: Duration | None = None, k: int | None = None, **flags: Any) -> Any:
    """List the groups in a DataFrame, in contact files, or in a database, which is only read.

    A group is some vertices and a stretch of time such that, in every window of length ``delta``, each of them
    meets all the others but at most ``k - 1``. ``k`` is 2 by default.

    The result has a row for each group, with its ``id``, ``start``, ``end``, ``size`` and ``members``,
    which are a list of strings. With ``chunksize=N`` it is an iterator of such frames, with ``count=True``
    the number of groups, and with ``output=PATH`` a file.

    Other keywords mirror the flags that ``tplex help find`` lists. The most used are:

    - ``distinct=True``: a sample without variants, which may drop people; ``tplex.gatherings`` drops none
    - ``min_size=3``, ``min_duration="30m"``: by default, a group has at least 2k+1 members
    - ``vertex="Amara"``, ``on="2025-03-13"``, ``from_=...``, ``to=...``: only some groups
    - ``sort="size"``, ``limit=10``, ``any_tie=True``; ``long=True`` for a row for each member
    - ``columns={"time": "ts", "u": "tag", "v": "seen"}``: if the names do not tell
    - ``quiet=True``: no notes and no progress
    """
    return Call("find", None, data, dict(flags, delta=delta, k=k)).rows()
