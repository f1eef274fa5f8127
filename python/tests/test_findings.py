import pandas as pd
import pytest

import tplex

# Ada, Bo and Cy meet at 1 and at 11, but Ada never faces Bo. Di meets Bo at 11.
CONTACTS = pd.DataFrame(
    [(1, "Ada", "Cy"), (1, "Cy", "Bo"), (11, "Ada", "Cy"), (11, "Bo", "Cy"), (11, "Bo", "Di")],
    columns=["time", "u", "v"],
)
SEARCH = {"delta": 0, "k": 2, "min_size": 3}


@pytest.mark.parametrize("function", [tplex.find, tplex.gatherings])
def test_isolation(function):
    groups = function(CONTACTS, **SEARCH, measure=True, min_isolation=0.9)
    assert list(zip(groups.first_contact, groups.inside, groups.outside, groups.isolation)) == [(1, 2, 0, 1.0)]


def test_exposure_has_gaps_for_those_who_only_share_a_group():
    exposed = tplex.exposure(CONTACTS, "Ada", scan=5, **SEARCH)
    assert list(zip(exposed.vertex, exposed.contact_time, exposed.group_time)) == [("Cy", 10, 2), ("Bo", 0, 2)]
    assert list(exposed.first_contact.isna()) == [False, True]
    assert "group_time" not in tplex.exposure(CONTACTS, "Ada")


def test_trace():
    reached = tplex.trace(CONTACTS, "Ada")
    assert reached.values.tolist() == [["Cy", 1, 1, "Ada"], ["Bo", 11, 2, "Cy"]]


def test_recurring():
    sets = tplex.recurring(CONTACTS, **SEARCH, by=10, min_periods=2, long=True)
    assert list(zip(sets.period, sets.members)) == [(0, ["Ada", "Bo", "Cy"]), (10, ["Ada", "Bo", "Cy"])]


def test_chance():
    statistics = tplex.chance(CONTACTS, **SEARCH, null="shift", draws=9, seed=1).set_index("statistic")
    assert statistics.observed["person_time"] == 7
    assert statistics.p["person_time"] == 0.2
    with pytest.raises(tplex.UsageError, match="null is missing"):
        tplex.chance(CONTACTS, **SEARCH)
