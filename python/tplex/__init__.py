"""Find the groups in timestamped contacts: the maximal Δ-k-plexes of a temporal network.

    groups = tplex.find(contacts, delta="10m", k=2, distinct=True)

The work is done by the command ``tplex``, which is installed with this package. Keywords mirror its flags,
so ``tplex help find`` lists them: ``--min-size 4`` is ``min_size=4``, and ``--from`` is ``from_``.
"""

from importlib.metadata import version as _version

from . import _analyses
from ._analyses import *  # noqa: F401, F403
from ._database import Database
from ._errors import Error, TplexWarning, UsageError
from ._explorer import Explorer
from ._find import find

__all__ = ["Database", "Error", "Explorer", "TplexWarning", "UsageError", "find"]
__all__ += _analyses.__all__
__version__ = _version("tplex")
