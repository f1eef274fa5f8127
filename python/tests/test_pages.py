"""The code in the manual runs, as it stands there."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import AWKWARD_LABELS, OFFICE, REPOSITORY, SCRIPTS, command


@pytest.fixture(autouse=True)
def sample(outside_the_checkout):
    shutil.copytree(REPOSITORY / "testdata", "testdata")


def code_of(page, language):
    text = (REPOSITORY / "docs" / page).read_text(encoding="utf-8")
    return "".join(re.findall(f"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE))


def office_groups():
    return command("find", OFFICE, "--delta", "10m", "--distinct")


def test_the_python_page():
    names = {}
    exec(code_of("python.md", "python"), names)
    assert list(names["groups"].id) == [group["id"] for group in office_groups()]
    assert names["appearances"].sum() == sum(group["size"] for group in command("query", "study.tplex"))


@pytest.mark.skipif(shutil.which("Rscript") is None, reason="R is not installed")
def test_the_r_page():
    Path("page.R").write_text(code_of("r.md", "r"), encoding="utf-8")
    labels = [label.encode().hex() for label in AWKWARD_LABELS]
    environment = {**os.environ, "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
    subprocess.run(["Rscript", Path(__file__).with_name("check_page.R"), *labels], env=environment, check=True)
    expected = [f"{g['id']} {g['start']} {g['end']} {g['size']} {','.join(g['members'])}" for g in office_groups()]
    assert Path("groups.txt").read_text(encoding="utf-8").splitlines() == expected
