"""The web page, served in the background."""

import atexit
import html

from ._errors import Error
from ._process import Process


class Explorer:
    """A running explorer at ``url``. It serves until it is closed, or until Python ends."""

    __module__ = "tplex"

    def __init__(self, process: Process) -> None:
        self._process = process
        try:
            self.url = _address(process)
        except BaseException:
            process.stop()
            raise
        atexit.register(self.close)

    def close(self) -> None:
        """Stop serving."""
        atexit.unregister(self.close)
        self._process.stop()

    def __enter__(self) -> "Explorer":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<tplex.Explorer at {self.url}>"

    def _repr_html_(self) -> str:
        url = html.escape(self.url)
        return f'<a href="{url}" target="_blank">{url}</a>'


def _address(process: Process) -> str:
    for line in process.results():
        if line.startswith("http://"):
            return str(line.strip())
    raise Error("tplex serve ended before it had an address")
