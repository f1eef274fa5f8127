"""The command as a child process."""

import functools
import importlib.metadata
import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from ._errors import Error, UsageError
from ._status import Status

EVENT_MARK = b"\x1e"
WRONG_USAGE = 2  # an exit status
SECONDS_TO_STOP = 30


@functools.cache
def program() -> Path:
    """Return the command that was installed with this package. One on the PATH may be of another version."""
    name = "tplex.exe" if sys.platform == "win32" else "tplex"
    in_target = Path(__file__).parents[1] / "bin" / name  # pip install --target moves it there, and does not say so
    recorded = [Path(str(file.locate())) for file in importlib.metadata.files("tplex") or [] if file.name == name]
    for path in [in_target, *recorded]:
        if path.is_file():
            return path.resolve()
    raise Error("the command tplex, which was installed with this package, is gone: install the package again")


class Process:
    """A running command. All that it says comes through one pipe, so no thread is needed to keep it going."""

    def __init__(self, arguments: list[str], stdin: IO[bytes] | None, status: Status) -> None:
        self._status = status
        # In a group of its own, the child hears of a Ctrl-C only from us. It takes a second signal for an order to die.
        self._child = subprocess.Popen(
            [program(), *arguments],
            stdin=stdin or subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "TPLEX_EVENTS": "1"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def results(self) -> Iterator[Any]:
        """Yield each batch of rows, and each line of other output as a string. Raise an error if the command fails."""
        assert self._child.stdout is not None
        text = []
        error = None
        has_bar = False
        rows = 0
        for line in self._child.stdout:
            match _event(line):
                case "note", note:
                    self._status.note(note)
                case "warning", warning:
                    self._status.warn(warning)
                case "error", message:
                    error = message
                case "progress", bar:
                    has_bar = bool(bar)
                    self._status.show(bar)
                case "pulse", _ if not has_bar:
                    self._status.show_work(rows)
                case "rows", columns:
                    rows += len(columns[0]["values"])
                    yield columns
                case "text", output:
                    text.append(output)
                    yield output
        status = self._child.wait()
        if status != 0 and error is None:
            raise Error(f"tplex {_ending(status)}\n{''.join(text)}".strip())
        if status != 0:
            raise UsageError(error) if status == WRONG_USAGE else Error(error)

    def stop(self) -> None:
        """End the command cleanly, unless it has ended. If that takes long or is interrupted, kill it."""
        try:
            self._ask_to_stop()
            if self._child.returncode is None:
                self._child.communicate(timeout=SECONDS_TO_STOP)  # it may be waiting for room in the pipe
        except subprocess.TimeoutExpired:
            pass
        finally:
            with self._child:
                self._child.kill()
            self._status.clear()

    def _ask_to_stop(self) -> None:
        try:
            self._child.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGTERM))
        except OSError:  # on Windows, without a console
            self._child.kill()


def _event(line: bytes) -> tuple[str, Any]:
    if not line.startswith(EVENT_MARK):
        return "text", line.decode(errors="replace")
    if not line.endswith(b"\n"):  # the child was killed, which its status will tell
        return "pulse", ""
    kind, content = json.loads(line[1:])
    return kind, content


def _ending(status: int) -> str:
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"ended with status {status}"
