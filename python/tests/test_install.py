import base64
import hashlib
import importlib.metadata
import os
import runpy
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


@pytest.mark.parametrize("platform, tag", [
    ("macosx-14.5-arm64", "macosx_14_0_arm64"), ("macosx-11-x86_64", "macosx_11_0_x86_64"),
    ("macosx-26.0.1-arm64", "macosx_26_0_arm64"), ("macosx-10.13-universal2", "macosx_10_13_universal2"),
    ("linux-x86_64", "linux_x86_64"),
])
def test_the_tag_of_a_wheel_from_source(platform, tag):
    backend = runpy.run_path(str(REPOSITORY / "python" / "backend" / "tplex_backend.py"))
    assert backend["platform_tag"](platform) == tag
