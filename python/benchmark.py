"""Time the installed package beside the command and pandas reading its output, on about a million plexes.

    python python/benchmark.py [ROUNDS]

The two take turns, and each figure is the least of its rounds. CPU time includes the command's.
"""

import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd

import tplex
from tplex._process import program

DELTA = "600"


def invent_contacts() -> pd.DataFrame:
    """Return two days of meetings of twelve, in which each pair is seen at random."""
    chance = random.Random(1)
    rows = []
    for meeting in range(520):
        people = [f"p{number}" for number in chance.sample(range(2000), 12)]
        for pair in itertools.combinations(people, 2):
            rows += [(1_700_000_000 + 300 * meeting + 20 * tick, *pair) for tick in chance.sample(range(180), 6)]
    return pd.DataFrame(sorted(rows), columns=["time", "u", "v"])


def by_hand(*arguments: str) -> pd.DataFrame:
    """Leave members as one string and dates as text, which is the least that pandas can do."""
    with open("plexes.tsv", "wb") as file:
        subprocess.run([program(), *arguments], stdout=file, stderr=subprocess.DEVNULL, check=True)
    return pd.read_csv("plexes.tsv", sep="\t")


class Timer:
    """The least times that some work has taken."""

    def __init__(self, work: Callable[[], pd.DataFrame]) -> None:
        self.work = work
        self.wall = self.cpu = float("inf")

    def run(self) -> int:
        """Return the number of rows."""
        wall = time.perf_counter()
        cpu = sum(os.times()[:4])
        result = self.work()
        self.wall = min(self.wall, time.perf_counter() - wall)
        self.cpu = min(self.cpu, sum(os.times()[:4]) - cpu)
        return len(result)


def compare(name: str, call: Callable[[], pd.DataFrame], arguments: list[str], rounds: int) -> None:
    package = Timer(call)
    plain = Timer(lambda: by_hand(*arguments))
    for _ in range(rounds):
        rows = package.run()
        if plain.run() != rows:
            raise SystemExit(f"{name}: the package and the command differ in their number of rows")
    times = f"{package.wall:>8.2f} s{plain.wall:>8.2f} s"
    print(f"{name:<24}{rows:>10,}{times}{package.wall / plain.wall:>7.2f}{package.cpu / plain.cpu:>11.2f}")


def main(rounds: int) -> None:
    numbers = invent_contacts()
    dates = numbers.assign(time=pd.to_datetime(numbers.time, unit="s", utc=True))
    print(f"pandas {pd.__version__}, {len(numbers):,} contacts")
    print(f"{'':<24}{'plexes':>10}{'package':>10}{'by hand':>10}{'ratio':>7}{'CPU ratio':>11}")
    for kind, contacts in {"numbers": numbers, "dates": dates}.items():
        file = Path(kind + ".csv")
        contacts.to_csv(file, index=False)
        database = tplex.Database(kind + ".tplex")
        database.ingest(file, quiet=True)
        database.enumerate(DELTA, quiet=True)
        find = ["find", str(file), "--delta", DELTA]
        compare(f"query, {kind}", lambda: database.query(quiet=True), ["query", database.path], rounds)
        compare(f"find in a frame, {kind}", lambda: tplex.find(contacts, DELTA, quiet=True), find, rounds)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
        os.chdir(os.pardir)  # Windows cannot remove the current directory
