"""Nothing changes on the way in or out."""

import datetime as dt
from decimal import Decimal
from zoneinfo import ZoneInfo

import dateutil.tz
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal, assert_series_equal

import tplex
from support import AWKWARD_LABELS, CLIQUES, meeting, pairs_at

# The command rightly doubts that NA is a vertex, and that 7 and 7.0 are two.
doubts_are_expected = pytest.mark.filterwarnings("ignore::tplex.TplexWarning")
LABELS = [*AWKWARD_LABELS, "nul\0a", "nul\0b"]


def members_of(data, **keywords):
    return list(tplex.find(data, **CLIQUES, **keywords).members)


@doubts_are_expected
@pytest.mark.parametrize("dtype", [object, "string"])
@pytest.mark.parametrize("labels", [AWKWARD_LABELS, LABELS], ids=["as CSV", "as JSON"])
def test_labels_are_kept_exactly(dtype, labels):
    data = meeting(labels).astype({"u": dtype, "v": dtype})
    assert members_of(data) == [sorted(labels)]
    assert list(tplex.find(data, **CLIQUES, long=True).member) == sorted(labels)


@doubts_are_expected
@pytest.mark.parametrize("collection", [list, tuple, set, lambda labels: np.array(labels, dtype=object)])
def test_labels_in_lists_are_kept_exactly(collection):
    data = pd.DataFrame({"time": [1, 2], "members": [collection(LABELS), collection([1, 2.0, None])]})
    assert members_of(data) == [sorted(LABELS), ["1", "2"]]


@doubts_are_expected
@pytest.mark.parametrize("label", ["007", "--help", "a,b", "line\nend", " a", "$(true)"])
def test_a_label_in_a_keyword_is_kept_exactly(label):
    data = pd.DataFrame({"time": range(len(LABELS)), "u": LABELS, "v": "hub"})
    assert members_of(data, vertex=label) == [sorted([label, "hub"])]


def test_a_string_is_split_only_on_request():
    data = pd.DataFrame({"time": [1, 2, 3], "u": ["a", "b", "c"], "v": ["b;c", "c", "a"]})
    assert members_of(data)[0] == ["a", "b;c"]
    assert members_of(data, list_separator=";")[:2] == [["a", "b"], ["a", "c"]]


@pytest.mark.parametrize("dtype", ["float64", "float32", "Int64", "Float64", "category", object])
@pytest.mark.parametrize("order", [1, -1])
def test_a_gap_does_not_change_numbers_as_labels(dtype, order, capsys):
    data = pd.DataFrame({"time": 0, "u": [7, 7, 8, 9], "v": pd.Series([8, 9, 9, None]).astype(dtype)})
    assert members_of(data[::order], vertex=7) == [["7", "8", "9"]]
    assert "1 row" in capsys.readouterr().err


@doubts_are_expected
def test_extreme_numbers_as_labels():
    data = pd.DataFrame({"time": 0, "u": [-2**63, 2**63 - 1], "v": np.array([2**64 - 1, 0], dtype="uint64")})
    assert members_of(data) == [[str(-2**63), str(2**64 - 1)], ["0", str(2**63 - 1)]]


@pytest.mark.parametrize("first", [None, "", "soon"])
def test_a_first_row_without_a_time_is_an_error_and_no_header(first):
    data = pairs_at([first, 10, 20, 30]).set_axis(["x", "y", "z"], axis="columns")
    with pytest.raises(tplex.Error, match="standard input:1"):
        tplex.find(data, delta=0, columns=["time", "u", "v"])


AUTUMN = pd.date_range("2024-10-27 00:30:00.000000001", periods=4, freq="30min", tz="UTC")  # Europe repeats an hour


@pytest.mark.parametrize("times", [
    [-4 * 10**18, -1, 2**53 + 1, 4 * 10**18],
    [1_700_000_000_123_456_789, 1_700_000_000_123_456_790],
    [-0.25, 0.1, 1e-9 + 1],
    [1_700_000_000.1234567, 1_700_000_001.5],
    [Decimal("1700000000.123456789"), Decimal("1700000000.12345679")],
    pd.date_range("1969-12-30", periods=4),
    pd.date_range("1969-12-31", periods=5, freq="12h"),
    pd.Series(np.array(["2025-03-10T08:52", "2025-03-10T09:00"], dtype="datetime64[s]")),
    AUTUMN,
    AUTUMN.tz_localize(None),
    AUTUMN.tz_convert("Europe/Paris"),
    AUTUMN.tz_convert(dateutil.tz.gettz("Europe/London")),
    AUTUMN.tz_convert(dt.timezone(-dt.timedelta(hours=3, minutes=30))),
    pd.DatetimeIndex(["1890-01-01 12:00"], tz="Europe/Amsterdam"),
], ids=lambda times: str(times[0]))
@pytest.mark.filterwarnings("ignore:read the times as seconds")  # the first times are of very different sizes
def test_times_come_back_with_their_values_and_type(times):
    data = pairs_at(times)
    assert_series_equal(tplex.find(data, **CLIQUES).start, data.time, check_names=False, check_exact=True)


def test_both_readings_of_a_repeated_hour_as_objects():
    early = dt.datetime(2024, 10, 27, 2, 30, tzinfo=ZoneInfo("Europe/Paris"))
    elsewhere = early.replace(tzinfo=dt.timezone.utc)  # with two zones, pandas keeps them as objects
    groups = tplex.find(pairs_at([early, early.replace(fold=1), elsewhere]), **CLIQUES)
    assert list(groups.start) == list(pd.date_range("2024-10-27 00:30Z", periods=3, freq="60min"))


def test_a_day_is_one_of_the_zone_of_the_frame():
    data = pairs_at(pd.DatetimeIndex(["2025-03-12 23:30", "2025-03-13 00:30"], tz="Asia/Tokyo"))
    assert list(tplex.find(data, **CLIQUES, on="2025-03-13").start) == [data.time[1]]


def test_naive_dates_are_in_the_timezone():
    groups = tplex.find(pairs_at(pd.DatetimeIndex(["2025-07-01 12:00"])), **CLIQUES, timezone="Europe/Paris")
    assert groups.start[0].isoformat() == "2025-07-01T12:00:00+02:00"


def test_dates_that_pandas_may_not_hold_are_right_or_refused():
    data = pairs_at(["1500-01-01 00:00"])
    if pd.__version__.startswith("1."):
        with pytest.raises(tplex.Error, match="beyond what pandas holds"):
            tplex.find(data, **CLIQUES)
    else:
        assert tplex.find(data, **CLIQUES).start[0].isoformat() == "1500-01-01T00:00:00+00:00"


def test_timedeltas_as_times_and_as_durations():
    assert list(tplex.find(pairs_at(pd.to_timedelta(["0s", "1.5s", "1h"])), **CLIQUES).start) == [0, 1.5, 3600]
    in_milliseconds = pairs_at([1_700_000_000_000]).assign(length=pd.Timedelta("2s"))
    assert list(tplex.find(in_milliseconds, **CLIQUES, columns={"duration": "length"}).end) == [1_700_000_002_000]


def test_days_beside_times_of_day():
    data = pairs_at([dt.time(9, 10), dt.time(17)]).assign(date=pd.to_datetime(["2025-03-10", "2025-03-11"]))
    assert list(tplex.find(data, **CLIQUES).start.astype(str)) == ["2025-03-10 09:10:00", "2025-03-11 17:00:00"]


def test_the_shape_of_a_frame_does_not_matter_and_is_left_alone(contacts):
    original = contacts.copy()
    expected = tplex.find(contacts, "10m")
    assert_frame_equal(contacts, original)
    for data in [
        contacts.sample(frac=1, random_state=1),
        contacts.set_index("time").rename_axis(None),
        contacts.set_index(["from", "time"]),
        contacts.set_index("time", drop=False),
        contacts.set_axis([0, 1, 2], axis="columns"),
        contacts.astype({"from": "category", "to": "category"}),
        contacts.reindex(range(-1, len(contacts) + 1)),
        contacts.assign(remark=[{"any": "thing"}] * len(contacts)),
    ]:
        assert_frame_equal(tplex.find(data, "10m"), expected)


@pytest.mark.parametrize("cell", [b"\xff\xfe", b"\0\x01", "\udc80"])
def test_an_unused_column_may_hold_anything(cell):
    assert members_of(meeting("abc").assign(blob=cell)) == [["a", "b", "c"]]


def test_bytes_that_are_no_text_stay_different_labels():
    assert members_of(meeting([b"a\xfe", b"a\xff", "é".encode()])) == [["a\\xfe", "a\\xff", "é"]]
