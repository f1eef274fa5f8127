import urllib.error
import urllib.request
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import tplex
from support import AWKWARD_LABELS, CLIQUES, OFFICE, command, meeting
from tplex._frames import Types


def as_in_json(frame):
    """Return the rows as the command spells them."""
    def spell(value):
        if isinstance(value, pd.Timestamp):
            return value.strftime("%Y-%m-%dT%H:%M:%SZ")
        if isinstance(value, pd.Timedelta):
            return value.total_seconds()
        return None if pd.isna(value) is True else value
    return [{name: spell(value) for name, value in row.items()} for row in frame.to_dict("records")]


def test_each_table_is_that_of_the_command(study):
    assert as_in_json(study.query(show=["team", "role"])) == command("query", study, "--show", "team,role")
    assert as_in_json(study.companions("Amara")) == command("companions", study, "--vertex", "Amara")
    assert as_in_json(study.gatherings("10m")) == command("gatherings", study, "--delta", "10m")
    assert as_in_json(study.gatherings("10m", long=True)) == command("gatherings", study, "--delta", "10m", "--long")
    assert as_in_json(study.missing(show="team")) == command("missing", study, "--show", "team")
    assert as_in_json(study.stats(by="day")) == command("stats", study, "--by", "day")
    assert as_in_json(study.profile([120, pd.Timedelta("10min")])) == command("profile", study, "--delta", "2m,10m")
    assert study.enumerate("10m", k=1, count=True) == command("find", study, "--delta", "10m", "--k", "1", "--count")


def test_an_analysis_takes_a_frame_a_file_or_a_database(study, contacts):
    zoned = contacts.assign(time=contacts.time.dt.tz_localize("UTC"))
    for data in (zoned, OFFICE, study):
        assert as_in_json(tplex.companions(data, "Amara", delta="10m")) == as_in_json(study.companions("Amara"))
        assert as_in_json(tplex.missing(data, "10m")) == as_in_json(study.missing())
        assert as_in_json(tplex.stats(data, "10m", bins=3)) == command("stats", study, "--bins", "3")


def test_evidence_and_contacts_are_those_of_the_command(study):
    group = study.query().id[0]
    assert as_in_json(study.show(group)) == command("show", study, group)
    assert as_in_json(study.export(on="2025-03-13")) == command("export", study, "--on", "2025-03-13")


def test_looking_after_a_database(study):
    groups = study.query()
    copy = study.backup("copy.tplex")
    copy.drop("10m")
    assert copy.info()["result_sets"] == []
    for part in (1, 2):
        copy.enumerate("10m", part=f"{part}/2", output=f"{part}.part")
    copy.merge(["1.part", "2.part"])
    assert_frame_equal(copy.query(), groups)
    copy.delete(vertex="Hugo", no_refresh=True)
    copy.refresh()
    assert_frame_equal(copy.query(), tplex.find(copy.export(), "10m"))
    copy.compact()
    assert b"Hugo" not in Path(copy).read_bytes()
    copy.check()
    Path(copy).write_bytes(Path(copy).read_bytes().replace(b"Amara", b"Amira"))
    with pytest.raises(tplex.Error, match="damaged"):
        copy.check()


def test_fractions_and_truth_values():
    def typed(kind, values):
        return Types().frame([{"name": "x", "type": kind, "values": values}]).x

    assert typed("float64", [0.5, None]).equals(pd.Series([0.5, float("nan")]))
    assert typed("bool", [True, False]).equals(pd.Series([True, False]))
    assert typed("bool", [True, None]).equals(pd.Series([True, None], dtype="boolean"))


def test_empty_tables_keep_their_types(study):
    assert_frame_equal(study.companions("Amara", min_size=99), study.companions("Amara")[:0])
    assert_frame_equal(study.missing(min_size=99, show="team"), study.missing(show="team")[:0])
    assert_frame_equal(study.stats(min_size=99)[:0], study.stats()[:0])


def test_info(study, contacts):
    info = study.info()
    assert info["contacts"] == len(contacts)
    assert info["first"] == contacts.time.min().tz_localize("UTC")
    assert info["result_sets"][0]["stored"] == len(study.query()) == study.query(count=True)


def test_appending_and_deleting_equal_a_fresh_search(contacts, monkeypatch):
    study = tplex.Database("daily.tplex")
    monkeypatch.chdir("..")
    for _, day in contacts.groupby(contacts.time.dt.date):
        study.ingest(day)
        study.enumerate("10m")
    study.delete(vertex="Hugo", before=pd.Timestamp("2025-03-12"))
    gone = (contacts.time < "2025-03-12") & (contacts[["from", "to"]] == "Hugo").any(axis="columns")
    assert list(study.query().id) == list(tplex.find(contacts[~gone], "10m").id)
    assert list(study.query().id) != list(tplex.find(contacts, "10m").id)


def test_a_dry_run_shows_contacts_and_stores_nothing(contacts, tmp_path):
    preview = tplex.Database("new.tplex").ingest(contacts, dry_run=True)
    assert preview.values.tolist() == contacts[:10].values.tolist()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.filterwarnings("ignore::tplex.TplexWarning")
@pytest.mark.parametrize("index", [False, True])
def test_attributes_are_kept_exactly(index):
    labels = sorted(AWKWARD_LABELS)
    notes = [*labels[:0:-1], None]
    people = pd.DataFrame({"note": notes}, index=labels)
    study = tplex.Database("study.tplex")
    study.ingest(meeting(labels))
    study.annotate(people if index else people.reset_index())
    assert list(tplex.find(study, **CLIQUES, show="note").note) == [notes]
    assert [row["note"] for row in as_in_json(tplex.find(study, **CLIQUES, show="note", long=True))] == notes


def test_the_explorer_serves_until_it_is_closed(study):
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with study.serve(listen="127.0.0.1:0") as explorer:
        study.ingest(OFFICE)
        with browser.open(explorer.url + "api/labels?search=amar") as answer:
            assert b"Amara" in answer.read()
    explorer.close()
    with pytest.raises(urllib.error.URLError):
        browser.open(explorer.url)


@pytest.mark.parametrize("keywords", [{"vertex": None, "before": "2025-03-12"}, {"vertex": "Hugo", "before": None}])
def test_a_deletion_that_none_widens_warns_first(study, keywords):
    contacts = study.info()["contacts"]
    with pytest.raises(tplex.TplexWarning, match="=None deletes contacts of"):  # warnings are errors here
        study.delete(**keywords)
    assert study.info()["contacts"] == contacts
    with pytest.warns(tplex.TplexWarning):
        study.delete(**keywords)
    assert study.info()["contacts"] < contacts
