"""What the biplot geoms have in common."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from plotnine.geoms.geom import geom

from .._core.table import Array
from .._geometry.limits import Caption
from ._compat import SIZE_FACTOR
from .canvas import Canvas
from .picking import narrowed, positions
from .scene import Panel
from .settings import check_keywords

if TYPE_CHECKING:
    from .layer import BiplotLayer

PARAMS: Mapping[str, Any] = {"stat": "biplot", "position": "identity", "na_rm": False}
LINE_AES: Mapping[str, Any] = {"alpha": 1, "color": "black", "linetype": "solid", "size": 0.35}


class BiplotGeom(geom):
    """A reading of the plot's one fit.

    In the stat step its layer picks markers, attaches their mapped aesthetics and hands them to
    `read`, panel by panel. The result goes through plotnine's scales and comes back to `paint`.
    A reading that is no marker has one row for each shape, with the vertices in `_shape`.

    Attributes
    ----------
    part
        The default part that this geom replaces, if any.
    side
        The markers that it reads, unless `markers=` says otherwise.
    inherits
        The plot's mappings that reach it on the rows' side; None for all that it understands.
    backdrop
        Whether it lies under the points, wherever it was added.
    """

    DEFAULT_AES = dict(LINE_AES)
    DEFAULT_PARAMS = dict(PARAMS)
    part: ClassVar[str] = ""
    side: ClassVar[str] = "rows"
    inherits: ClassVar[tuple[str, ...] | None] = ()
    backdrop: ClassVar[bool] = False

    def __init__(self, mapping: Any = None, data: Any = None, **kwargs: Any) -> None:
        check_keywords(kwargs, type(self), type(self).__name__)
        super().__init__(mapping, data, **kwargs)
        self.check()

    def __radd__(self, plot: Any) -> Any:
        from .link import attach  # link makes the default parts, which are geoms

        return attach(plot, self)

    def check(self) -> None:
        """Refuse bad values in `self.params`."""

    def default_side(self) -> str:
        return self.side

    def sides(self, layer: BiplotLayer) -> list[str]:
        """The markers to read when `markers=` is not given, once the fit is known."""
        return [self.default_side()]

    def candidates(self, layer: BiplotLayer, panel: Panel, side: str) -> Array:
        """The markers to pick from, by position."""
        return np.arange(len(panel.side(side).xy))

    def narrowed(self, layer: BiplotLayer, panel: Panel, side: str, among: Array) -> Array:
        """The candidates that the user's `names`, `min_qr` and `top` leave."""
        return narrowed(panel, side, among, layer.options)

    def thinned(self, layer: BiplotLayer, panel: Panel, side: str, picked: Array) -> Array:
        """The picked markers, less those that would crowd the figure."""
        return picked

    def default_mapping(self, layer: BiplotLayer) -> Mapping[str, Any]:
        """Mappings that the fit suggests for a default part."""
        return {}

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        """Default aesthetics that depend on the theme or the data."""
        return {"color": layer.scene.look.faint(0.6)}

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        return markers

    def condense(self, data: pd.DataFrame, layer: BiplotLayer) -> pd.DataFrame:
        """The data of all panels just before the scales see it."""
        return data

    def extent(self, data: pd.DataFrame) -> Array:
        """Points that the panel must hold."""
        return np.vstack(list(data["_shape"])) if "_shape" in data else positions(data)

    def captions(self, data: pd.DataFrame, panel: Panel) -> Iterable[Caption]:
        """Texts to leave room for."""
        return ()

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        raise NotImplementedError

    @staticmethod
    def draw_legend(data: pd.Series, da: Any, lyr: Any) -> Any:
        from matplotlib.lines import Line2D

        style = {"color": data["color"], "alpha": data["alpha"], "linestyle": data["linetype"]}
        width = data["size"] * SIZE_FACTOR
        da.add_artist(Line2D([0, da.width], [da.height / 2] * 2, linewidth=width, **style))
        return da


def shapes(rows: pd.DataFrame, vertices: Iterable[Array]) -> pd.DataFrame:
    """A reading with one of these marker rows for each shape, for its aesthetics."""
    column = np.empty(len(rows), dtype=object)
    for i, shape in enumerate(vertices):
        column[i] = shape
    return rows.drop(columns=["x", "y"]).assign(_shape=column)
