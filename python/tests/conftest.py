import pandas as pd
import pytest

import tplex
from support import OFFICE, PEOPLE


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def contacts():
    return pd.read_csv(OFFICE, parse_dates=["time"])


@pytest.fixture
def study(outside_the_checkout):
    database = tplex.Database("study.tplex")
    database.ingest(OFFICE)
    database.annotate(PEOPLE)
    database.enumerate("10m")
    return database
