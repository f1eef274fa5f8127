from pathlib import Path

import pandas as pd
import pytest

import tplex
from support import CLIQUES, OFFICE, meeting


@pytest.mark.parametrize("call, kind, message", [
    (lambda: tplex.find("nowhere.csv", 1), tplex.Error, "nowhere.csv"),
    (lambda: tplex.find(OFFICE), tplex.UsageError, "^--delta is missing"),
    (lambda: tplex.find(OFFICE, "soon"), tplex.UsageError, '"soon" is neither a number nor a duration'),
    (lambda: tplex.find(OFFICE, 1, colour="red"), tplex.UsageError, "unknown flag: --colour"),
    (lambda: tplex.find(OFFICE, [1, 2]), tplex.UsageError, "delta takes one value"),
    (lambda: tplex.find(OFFICE, pd.NaT), tplex.UsageError, "delta has the missing value"),
    (lambda: tplex.find(OFFICE, 1, format="csv"), tplex.UsageError, "pass output too"),
    (lambda: tplex.find(OFFICE, 1, chunksize=0), tplex.UsageError, "at least 1"),
    (lambda: tplex.find([(1, "a", "b")], 1), TypeError, "this list is not"),
    (lambda: tplex.find(OFFICE, 1, timezone="Mars"), tplex.UsageError, "such as Europe/Paris"),
    (lambda: tplex.find(meeting("ab")[:0], 1), tplex.UsageError, "is empty"),
    (lambda: tplex.find(meeting("ab")[["time", "u", "u"]], 1), tplex.UsageError, "two columns named u"),
    (lambda: list(tplex.find(OFFICE, 600, max_plexes=1, chunksize=1)), tplex.Error, "--max-plexes"),
    (lambda: tplex.Database("absent.tplex").query(), tplex.Error, "To create a database"),
    (lambda: tplex.Database("absent.tplex").serve(listen="127.0.0.1:0"), tplex.Error, "absent.tplex"),
    (lambda: tplex.Database("absent.tplex").delete(vertex=[], before=1), tplex.UsageError, "vertex is empty"),
])
def test_errors_name_their_cause(call, kind, message):
    with pytest.raises(kind, match=message) as raised:
        call()
    assert raised.type is kind


def test_a_frame_that_fails_late_stores_nothing():
    class Unprintable:
        def __str__(self):
            raise RuntimeError

    data = pd.concat([meeting("ab")] * 2 + [meeting(["a", Unprintable()])])
    with pytest.raises(RuntimeError):
        tplex.Database("study.tplex").ingest(data)
    assert not Path("study.tplex").exists()


def test_a_warning_points_to_the_call(capsys):
    with pytest.warns(tplex.TplexWarning, match="NA") as caught:
        tplex.find(meeting(["a", "b", "NA"]), **CLIQUES, quiet=True)
    assert caught[0].filename == __file__
    assert capsys.readouterr() == ("", "")


def test_a_note_is_no_warning_whatever_it_starts_with(capsys):
    meeting("abc").to_csv("warning: a.csv", index=False)
    tplex.find("warning: a.csv", **CLIQUES)
    assert "warning: a.csv: text separated by commas" in capsys.readouterr().err
