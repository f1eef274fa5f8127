"""Data and independent answers that several tests use."""

import itertools
import json
import random
import subprocess
import sysconfig
from pathlib import Path

import pandas as pd

REPOSITORY = Path(__file__).parents[2]
OFFICE = REPOSITORY / "testdata" / "office.csv"
PEOPLE = REPOSITORY / "testdata" / "office_people.csv"
SCRIPTS = Path(sysconfig.get_path("scripts"))

AWKWARD_LABELS = [
    "007", "7", "7.0", "1e3", "NA", "nan", "null", "None", "True", "a", "b", "a|b", "a;b", "a,b", "['a', 'b']",
    '"', 'say "hi"', "it's", "'=1", "\\", "\\n", "a\\|b", '\\"', "tab\there", "line\nend", "cr\rend", "crlf\r\nend",
    " a", "a ", " ", "-x", "--help", "=1+1", "#tag", "%p", "Zoë", "漢字", "🙂", "\x1e", "\u2028", "$(true)", "time",
]


def meeting(labels, time=0):
    """Return contacts in which all meet all at one time."""
    return pd.DataFrame([(time, u, v) for u, v in itertools.combinations(labels, 2)], columns=["time", "u", "v"])


def pairs_at(times):
    """Return one contact at each time, of two who meet only then."""
    numbers = range(len(times))
    return pd.DataFrame({"time": times, "u": [f"a{n}" for n in numbers], "v": [f"a{n + 1}" for n in numbers]})


# With these keywords, each contact of pairs_at is a group that starts and ends at its time.
CLIQUES = {"delta": 0, "k": 1, "min_size": 2}


def crowd():
    """Return contacts with so many cliques that a search takes long."""
    chance = random.Random(1)
    everyone = meeting([f"p{n}" for n in range(200)])
    return everyone[[chance.random() < 0.8 for _ in range(len(everyone))]]


def command(*arguments):
    """Return the JSON that the command prints, without the package."""
    line = [SCRIPTS / "tplex", *arguments, "--format", "json"]
    return json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
