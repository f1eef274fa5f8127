"""Only the column of times and the keywords decide a zone."""

import datetime as dt
from decimal import Decimal
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import tplex
from support import CLIQUES, pairs_at

NAIVE = pd.DatetimeIndex(["2025-03-12 23:30", "2025-03-13 00:00", "2025-03-13 23:59:59", "2025-03-14 00:00"])
TOKYO = NAIVE.tz_localize("Asia/Tokyo")

# A second column of times is rightly warned of. It must not change the answer.
with_a_second_time = pytest.mark.filterwarnings("ignore:.*was not read, but may hold the time")


@with_a_second_time
@pytest.mark.parametrize("times, unused", [
    (NAIVE, TOKYO), (NAIVE.astype(str), TOKYO), (TOKYO, TOKYO.tz_convert("America/New_York")), (TOKYO, NAIVE),
    ([Decimal("1700000000.123456789"), Decimal("1700000001.5")], 1e12),
])
def test_an_unused_column_changes_nothing(times, unused):
    data = pairs_at(times)
    expected = tplex.find(data, **CLIQUES)
    data.insert(0, "time of export", unused)
    assert_frame_equal(tplex.find(data, **CLIQUES, columns={"time": "time"}), expected, check_exact=True)


@with_a_second_time
def test_the_times_are_found_by_any_name_and_stored_unshifted():
    name = "when, " + "very " * 30 + "exactly"
    data = pairs_at(NAIVE).rename(columns={"time": name}).assign(when=TOKYO)
    assert list(tplex.find(data, **CLIQUES, columns="time,u,v").start) == list(NAIVE)
    study = tplex.Database("study.tplex")
    study.ingest(pairs_at(NAIVE).assign(exported=TOKYO))
    assert study.info()["first"] == NAIVE[0].tz_localize("UTC")


@pytest.mark.parametrize("dtype", ["category", object])
def test_dates_keep_their_zone_in_any_type(dtype):
    groups = tplex.find(pairs_at(TOKYO).astype({"time": dtype}), **CLIQUES, on="2025-03-13")
    assert [start.isoformat() for start in groups.start] == [time.isoformat() for time in TOKYO[1:3]]


@pytest.mark.parametrize("midnight", [TOKYO[1], dt.datetime(2025, 3, 13, tzinfo=ZoneInfo("Asia/Tokyo"))])
def test_a_midnight_names_the_day_in_its_own_zone(midnight):
    in_utc = TOKYO.tz_convert("UTC")
    for times in [TOKYO, in_utc, in_utc.tz_localize(None)]:
        assert list(tplex.find(pairs_at(times), **CLIQUES, on=midnight).start) == list(times[1:3])
    with pytest.raises(tplex.UsageError, match="timezone too"):
        tplex.find(pairs_at(in_utc), **CLIQUES, on=midnight, window="cover")


def test_a_day_on_which_the_clocks_change_is_shorter():
    times = pd.DatetimeIndex(["2025-03-30 00:00", "2025-03-30 23:30", "2025-03-31 00:30"], tz="Europe/Paris")
    assert tplex.find(pairs_at(times), **CLIQUES, on=times[0], timezone="UTC", count=True) == 2


@pytest.mark.parametrize("zone, offset", [
    ("+0530", "+05:30"), ("-0330", "-03:30"), ("UTC+5:45", "+05:45"), ("+2", "+02:00"),
])
def test_an_offset_comes_back_whole(zone, offset):
    assert tplex.find(pairs_at(NAIVE), **CLIQUES, timezone=zone).start[0].isoformat() == "2025-03-12T23:30:00" + offset
