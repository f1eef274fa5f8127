"""However a call ends, no process and no file is left."""

import io
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import tplex
from support import crowd

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they look for processes in /proc")


@pytest.fixture
def scratch(tmp_path):
    """Return a folder for temporary files, by whose name the command is also found among the processes."""
    path = tmp_path / "scratch"
    path.mkdir()
    yield path
    for pid in commands_in(path):
        os.kill(pid, signal.SIGKILL)


def commands_in(scratch):
    pids = []
    for arguments in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if f"--temp-dir={scratch}".encode() in arguments.read_bytes():
                pids.append(int(arguments.parent.name))
        except OSError:  # it has ended meanwhile
            pass
    return pids


class Notebook(io.StringIO):
    """A standard error that does something once it shows the bar of a search."""

    def __init__(self, action):
        super().__init__()
        self.actions = [action]

    def write(self, text):
        super().write(text)
        if "searching" in text and self.actions:
            self.actions.pop()()


def long_search(scratch):
    return dict(delta=0, k=1, min_size=26, workers=1, temp_dir=scratch)


def test_progress_is_shown_and_an_interrupt_leaves_nothing(scratch, monkeypatch):
    notebook = Notebook(lambda: signal.raise_signal(signal.SIGINT))
    monkeypatch.setattr(sys, "stderr", notebook)
    with pytest.raises(KeyboardInterrupt):
        tplex.find(crowd(), **long_search(scratch), output=scratch / "groups.tsv")
    assert commands_in(scratch) == []
    assert list(scratch.iterdir()) == []
    assert notebook.getvalue().endswith("\r")


def test_a_command_that_is_killed_is_an_error(scratch, monkeypatch):
    monkeypatch.setattr(sys, "stderr", Notebook(lambda: os.kill(*commands_in(scratch), signal.SIGKILL)))
    with pytest.raises(tplex.Error, match="ended by signal 9"):
        tplex.find(crowd(), **long_search(scratch))


def test_leaving_the_chunks_stops_the_command(scratch):
    for _ in tplex.find(crowd(), delta=0, k=1, chunksize=10, workers=1, temp_dir=scratch):
        assert len(commands_in(scratch)) == 1
        break
    assert commands_in(scratch) == []


def test_the_explorer_does_not_outlive_a_python_that_is_killed(study, scratch):
    program = f"""
import os, tplex
explorer = tplex.Database({study.path!r}).serve(listen="127.0.0.1:0", temp_dir={str(scratch)!r})
os.kill(os.getpid(), 9)
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == -signal.SIGKILL
    give_up = time.monotonic() + 60
    while commands_in(scratch) and time.monotonic() < give_up:
        time.sleep(0.05)
    assert commands_in(scratch) == []
