import base64
import hashlib
import importlib.metadata
import os
import subprocess
import sys
from pathlib import Path

import pytest

import tplex
from support import OFFICE, REPOSITORY, SCRIPTS, command


def test_the_installed_files_are_those_that_the_wheel_records():
    assert REPOSITORY not in Path(tplex.__file__).parents
    files = [file for file in importlib.metadata.files("tplex") if file.hash]
    assert {"tplex", "py.typed", "__init__.py", "LICENSE"} <= {file.name for file in files}
    for file in files:
        assert base64.urlsafe_b64decode(file.hash.value + "=") == hashlib.sha256(file.read_binary()).digest()
    assert importlib.metadata.requires("tplex") == ["pandas>=1.5"]


def test_the_command_is_installed_and_the_package_needs_no_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert subprocess.run(["tplex", "--version"], env={"PATH": str(SCRIPTS)}).returncode == 0
    assert len(tplex.find(OFFICE, "10m", limit=1)) == 1


@pytest.mark.parametrize("source", [
    pytest.param(str(REPOSITORY / "python"), id="folder"),
    pytest.param(
        f"git+{REPOSITORY.as_uri()}#subdirectory=python", id="git",
        marks=pytest.mark.skipif("TPLEX_LONG" not in os.environ, reason="it compiles anew; set TPLEX_LONG=1"),
    ),
])
def test_pip_builds_from_source(source, tmp_path):
    options = ["--no-index", "--no-build-isolation", "--no-deps", "--target", tmp_path]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, source], check=True)
    program = f"""
import tplex._process
print(tplex._process.program().parents[1], tplex.find({str(OFFICE)!r}, 600, count=True))
"""
    printed = subprocess.run([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True, check=True).stdout
    assert printed == f"{tmp_path} {command('find', OFFICE, '--delta', '600', '--count')}\n"
