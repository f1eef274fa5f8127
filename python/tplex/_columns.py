"""Which column of a DataFrame holds the times. Only the command can tell, so a dry run asks it."""

import os
import re
import tempfile
from collections.abc import Iterable
from typing import IO, Any

from ._errors import Error
from ._flags import as_flags
from ._process import Process
from ._status import Status

# The keywords that bear on the roles of the columns, or without which the first rows might be refused.
READING = {
    "columns", "delimiter", "distance", "encoding", "end", "header", "ignore_vertex", "keep", "list_separator",
    "event_words", "max_crowd", "open_end", "origin", "place",
    "static", "stay", "temp_dir", "time_format", "time_unit", "timezone",
}


class _Notes(Status):
    """Keeps the notes, and shows nothing: the real call will say it all again."""

    def __init__(self) -> None:
        super().__init__(quiet=True)
        self.text = ""

    def note(self, text: str) -> None:
        self.text += text + "\n"

    def warn(self, text: str) -> None:
        pass


def time_column(file: IO[bytes], names: Iterable[str], keywords: dict[str, Any]) -> str | None:
    """Return the name of the column of times in an uploaded frame, or None if it has none or cannot be read."""
    reading = {name: value for name, value in keywords.items() if name in READING}
    flags = as_flags("ingest", dict(reading, dry_run=True, skip_bad_rows=True))
    notes = _Notes()
    with tempfile.TemporaryDirectory(dir=keywords.get("temp_dir")) as folder:
        process = Process(["ingest", *flags, "--", os.path.join(folder, "absent"), "-"], file, notes)
        try:
            list(process.results())
        except Error:  # the real call reports it
            return None
        finally:
            process.stop()
            os.lseek(file.fileno(), 0, os.SEEK_SET)  # the child has moved it, unknown to Python's buffer
    found = re.search(r"(?:; columns |,)(?:date|time)=(.*)", notes.text)
    if found is None:
        return None
    noted = found[1]
    # The note cuts long names short, so take the name that agrees with it the longest.
    return max(names, key=lambda name: len(os.path.commonprefix([name + ",", noted])))
