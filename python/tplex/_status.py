"""What the user sees of a running command."""

import sys
import time

from ._errors import warn

PROGRESS_DELAY = 0.3  # seconds; work that ends sooner shows no progress


class Status:
    """Notes on standard error, and below them a line of progress that is redrawn."""

    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet or sys.stderr is None
        self._started = time.monotonic()
        self._drawn = ""

    def note(self, text: str) -> None:
        self.clear()
        if not self._quiet:
            print(text, file=sys.stderr)

    def warn(self, text: str) -> None:
        self.clear()
        warn(text)

    def show(self, line: str) -> None:
        if self._quiet or line == self._drawn or time.monotonic() - self._started < PROGRESS_DELAY:
            return
        # A notebook puts a stream of its own in place of the process's. If that is still there, it may be a log.
        if sys.stderr is not sys.__stderr__ or sys.stderr.isatty():
            self._draw(line)

    def show_work(self, rows: int) -> None:
        """Show that the command is busy, while it has no bar of its own."""
        seconds = int(time.monotonic() - self._started)
        if seconds > 0:
            self.show(f"working for {seconds}s" + (f", {rows:,} rows so far" if rows else ""))

    def clear(self) -> None:
        if self._drawn:
            self._draw("")

    def _draw(self, line: str) -> None:
        print("\r" + line.ljust(len(self._drawn)), end="" if line else "\r", file=sys.stderr, flush=True)
        self._drawn = line
