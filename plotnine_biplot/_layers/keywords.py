"""What biplot layers take beside the fitting options, and what they offer to `after_stat`."""

from collections.abc import Mapping
from typing import Any

DRAWING: Mapping[str, Any] = {
    "stretch": "auto",
    "show_points": True,
    "show_arrows": True,
    "show_labels": "auto",
    "secondary_axis": False,
}
PICKING: Mapping[str, Any] = {"markers": None, "top": None, "min_qr": None, "names": None}
CREATES = ("name", "qr", "contribution", "supplementary", "marker")
