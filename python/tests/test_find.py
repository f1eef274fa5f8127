import datetime as dt
import itertools
import json
import os
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import tplex
from support import CLIQUES, OFFICE, command, meeting, pairs_at


def by_definition(rows, delta, k):
    """Return the maximal plexes of more than k members, by trying each set in each run of windows."""
    times = [time for time, _, _ in rows]
    windows = range(min(times), max(times) - delta + 1)
    people = sorted({person for _, *pair in rows for person in pair})

    def holds(members, window):
        met = {frozenset(pair) for time, *pair in rows if window <= time <= window + delta}
        return all(sum({a, b} in met for b in members) >= len(members) - k for a in members)

    plexes = []
    for size in range(k + 1, len(people) + 1):
        for members in itertools.combinations(people, size):
            for good, run in itertools.groupby(windows, lambda window: holds(members, window)):
                run = list(run)
                joins = (all(holds((*members, other), w) for w in run) for other in people if other not in members)
                if good and not any(joins):
                    plexes.append((run[0], run[-1] + delta, list(members)))
    return sorted(plexes)


@pytest.mark.parametrize("k", [1, 2])
def test_the_groups_are_those_of_the_definition(k):
    chance = random.Random(k)
    rows = [(chance.randrange(20), *chance.sample("abcdef", 2)) for _ in range(70)]
    groups = tplex.find(pd.DataFrame(rows, columns=["time", "u", "v"]), delta=3, k=k, min_size=k + 1)
    assert list(groups.columns) == ["id", "start", "end", "size", "members"]
    assert list(zip(groups.start, groups.end, groups.members)) == by_definition(rows, 3, k) != []
    assert list(groups["size"]) == [len(members) for members in groups.members]


def test_every_kind_of_data_gives_the_rows_of_the_command(contacts, study):
    expected = command("find", OFFICE, "--delta", "10m", "--distinct")
    contacts[:999].to_csv("-first.csv", index=False)
    contacts[999:].to_csv("the rest; $HOME.csv", index=False)
    zoned = contacts.assign(time=contacts.time.dt.tz_localize("UTC"))
    for data in [zoned, OFFICE, str(OFFICE), ["-first.csv", Path("the rest; $HOME.csv")], study, study.path]:
        groups = tplex.find(data, delta="10m", k=2, distinct=True)
        assert json.loads(groups.to_json(orient="records", date_format="iso", date_unit="s")) == expected != []


@pytest.mark.parametrize("delta", [
    600, 600.0, np.int64(600), "600", dt.timedelta(minutes=10), pd.Timedelta("10min"), np.timedelta64(10, "m"),
])
def test_a_duration_has_many_forms(delta):
    assert tplex.find(OFFICE, delta, count=True) == command("find", OFFICE, "--delta", "10m", "--count")


@pytest.mark.parametrize("keywords, flags", [
    ({"vertex": ["Chen", "Hugo"], "pad": False, "limit": None}, "--vertex Chen --vertex Hugo"),
    ({"any_vertex": pd.Series(["Chen", "Zoë"])}, "--any-vertex Chen --any-vertex Zoë"),
    ({"where": {"team": "platform", "role": "lead"}}, "--where team=platform --where role=lead"),
    ({"from_": dt.datetime(2025, 3, 13, 9), "to": "2025-03-14"}, "--from 2025-03-13T09:00 --to 2025-03-14"),
    ({"at": pd.Timestamp("2025-03-13 15:00", tz="Europe/Paris")}, "--at 2025-03-13T14:00"),
    ({"on": dt.date(2025, 3, 11)}, "--on 2025-03-11"),
    ({"on": pd.Timestamp("2025-03-11")}, "--on 2025-03-11"),
    ({"sort": "size", "limit": 3, "max_overlap": 0}, "--sort size --limit 3 --max-overlap 0"),
])
def test_keywords_mirror_flags(study, keywords, flags):
    expected = [row["id"] for row in command("query", study, *flags.split())]
    assert list(study.query(**keywords).id) == expected != []


@pytest.mark.parametrize("size", [1, 7, 9000, 16384, 40000, 10**9])
def test_chunks_add_up_to_the_whole(size):
    data = pairs_at(range(min(size * 3 + 1, 40000)))
    chunks = list(tplex.find(data, **CLIQUES, chunksize=size))
    assert [len(chunk) for chunk in chunks] == [min(size, len(data) - done) for done in range(0, len(data), size)]
    whole = pd.concat(chunks)
    assert list(whole.index) == list(whole.start) == list(data.time)
    assert list(whole.members) == [sorted(pair) for pair in zip(data.u, data.v)]


@pytest.mark.parametrize("times", [[1, 2], [0.5, 1.5], pd.date_range("2025-01-01", periods=2, tz="Asia/Tokyo")])
@pytest.mark.parametrize("long", [False, True])
def test_an_empty_result_has_the_columns_and_types_of_any_other(times, long):
    some = tplex.find(pairs_at(times), **CLIQUES, long=long)
    assert_frame_equal(tplex.find(pairs_at(times), delta=0, long=long), some[:0])
    [chunk] = tplex.find(pairs_at(times), delta=0, long=long, chunksize=5)
    assert_frame_equal(chunk, some[:0])


def test_a_file_in_place_of_a_frame():
    assert tplex.find(meeting("abc"), **CLIQUES, output="groups.hif") is None
    assert [node["node"] for node in json.loads(Path("groups.hif").read_text())["nodes"]] == ["a", "b", "c"]


@pytest.mark.skipif("TPLEX_DATA" not in os.environ, reason="TPLEX_DATA is not set")
def test_a_known_answer_on_public_data():
    data = Path(os.environ["TPLEX_DATA"])
    known = pd.read_csv(data / "expected.tsv", sep="\t").query("data == 'hospital-ward' and min_size > k").iloc[0]
    contacts = pd.read_csv(next(data.glob("contacts/hospital-ward*")), sep=r"\s+", names=["time", "u", "v"])
    groups = tplex.find(contacts, known.delta, known.k, min_size=known.min_size, pad=bool(known.pad))
    assert len(groups) == known.plexes
