"""Methods turn a table into a decomposition. Pass one, or its lower-case name, as `method=`."""

from typing import TYPE_CHECKING

from .._core.decomposition import Decomposition
from .._core.exports import on_demand
from .._core.method import Method
from .._core.table import Table

if TYPE_CHECKING:
    from .._core.gsvd import gsvd
    from .ammi import AMMI
    from .ca import CA
    from .cca import CCA
    from .correlation import Correlation
    from .cva import CVA
    from .dcca import DCCA
    from .famd import FAMD
    from .generalized import Generalized
    from .gge import GGE
    from .logistic import Logistic
    from .lra import LRA
    from .mca import MCA
    from .mfa import MFA
    from .nmds import NMDS
    from .nonlinear import Nonlinear
    from .pca import PCA
    from .pcoa import PCoA
    from .rda import RDA
    from .robust import Robust
    from .sparse import Sparse
    from .statis import STATIS
else:
    __getattr__, __dir__ = on_demand(
        globals(),
        {
            "gsvd": ".._core.gsvd",
            "AMMI": ".ammi",
            "CA": ".ca",
            "CCA": ".cca",
            "Correlation": ".correlation",
            "CVA": ".cva",
            "DCCA": ".dcca",
            "FAMD": ".famd",
            "Generalized": ".generalized",
            "GGE": ".gge",
            "Logistic": ".logistic",
            "LRA": ".lra",
            "MCA": ".mca",
            "MFA": ".mfa",
            "NMDS": ".nmds",
            "Nonlinear": ".nonlinear",
            "PCA": ".pca",
            "PCoA": ".pcoa",
            "RDA": ".rda",
            "Robust": ".robust",
            "Sparse": ".sparse",
            "STATIS": ".statis",
        },
    )

__all__ = [
    "AMMI",
    "CA",
    "CCA",
    "CVA",
    "DCCA",
    "FAMD",
    "GGE",
    "LRA",
    "MCA",
    "MFA",
    "NMDS",
    "PCA",
    "RDA",
    "STATIS",
    "Correlation",
    "Decomposition",
    "Generalized",
    "Logistic",
    "Method",
    "Nonlinear",
    "PCoA",
    "Robust",
    "Sparse",
    "Table",
    "gsvd",
]
