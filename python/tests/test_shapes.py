"""The keywords that say what the rows of a frame are."""

import pandas as pd

import tplex


def test_attendance_with_two_part_names_and_an_open_end():
    start = pd.Timestamp("2024-03-21 10:00")
    rows = pd.DataFrame({
        "first": ["Ivo", "Ivo", "Noa"],
        "last": ["Tarn", "Wexley", "Finch"],
        "joined": start + pd.to_timedelta([0, 2, 4], unit="min"),
        "left": start + pd.to_timedelta([9, None, 20], unit="min"),
    })
    columns = {"u": ["first", "last"], "time": "joined", "end": "left"}
    found = tplex.find(rows, delta=0, k=1, columns=columns, place="one", open_end=start + pd.Timedelta("7min"))
    assert [list(members) for members in found["members"]] == [["Ivo Tarn", "Ivo Wexley", "Noa Finch"]]
    assert list(found["end"] - found["start"]) == [pd.Timedelta("3min")]


def test_events_that_count_from_an_origin():
    rows = pd.DataFrame({"u": list("abaaba"), "v": list("bccbcc"), "what": ["an"] * 3 + ["aus"] * 3, "t": range(6)})
    found = tplex.find(rows, delta=0, k=1, columns={"event": "what"}, event_words="an,aus", origin="2024-03-21")
    assert [start.isoformat()[:19] for start in found["start"]] == ["2024-03-21T00:00:02"]
