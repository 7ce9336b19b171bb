"""Methods turn a table into a decomposition. Pass one, or its lower-case name, as `method=`."""

from .._core.decomposition import Decomposition
from .._core.gsvd import gsvd
from .._core.method import Method
from .._core.table import Table
from .ca import CA
from .mca import MCA
from .pca import PCA

__all__ = [
    "CA",
    "MCA",
    "PCA",
    "Decomposition",
    "Method",
    "Table",
    "gsvd",
]
