"""`geom_biplot_labels`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.errors import BiplotError
from .._core.frames import as_names
from .._core.table import Array
from .._geometry.limits import Caption
from .._geometry.stretch import telling
from ._compat import stages
from .canvas import ON_TOP, Canvas
from .geom import BiplotGeom
from .picking import bears_any, largest, positions
from .scene import Panel

if TYPE_CHECKING:
    from .layer import BiplotLayer

MOST_LABELS = 2_000
_MOST_NUMBERS = 30  # row numbers beyond this say nothing
_FEW = 15


class geom_biplot_labels(BiplotGeom):
    """The markers' names, placed when the figure is drawn so that they overlap nothing.

    Beside `stat_biplot` it replaces the default labels of the sides that it covers. Labels take
    the colour of their markers. Those picked with `names` or `top` are never left out.

    Parameters
    ----------
    markers : str, optional
        "rows", "columns", or a table of the fit such as "centroids". By default all that are
        drawn; with `names`, the sides that bear them.
    top, min_qr, names
        Label only the `top` markers that contribute most to the plane, those with at least this
        QR, or those named.
    **kwargs
        `label`, `color`, `size` (in points), `alpha`, `family`, `fontweight` and `fontstyle`;
        with no `stat_biplot` in the plot, its options too.
    """

    DEFAULT_AES: dict[str, Any] = dict.fromkeys(
        ("label", "color", "family", "fontweight", "fontstyle")
    ) | {
        "alpha": 1,
        "size": 8,
    }
    part = "labels"
    inherits = ("label", "color")

    def sides(self, layer: BiplotLayer) -> list[str]:
        scene, names = layer.scene, layer.options.get("names")
        sides = [s for s in scene.first.sides() if (scene.first.side(s).marks != "none").any()]
        if names is not None:
            return [s for s in sides if bears_any(scene, s, as_names(names))] or sides
        marked = [s for s in sides if any(s in x.sides() for x in _marking(layer))]
        return marked or sides

    def candidates(self, layer: BiplotLayer, panel: Panel, side: str) -> Array:
        show, markers = panel.scene.options["show_labels"], panel.side(side)
        own = "rows" if side == "rows" else "columns"
        if layer.is_default and show not in ("auto", "all", own):
            return np.empty(0, dtype=int)
        if layer.options.get("names") is not None:
            return np.arange(len(markers.xy))
        drawn = np.zeros(len(markers.xy), dtype=bool)
        for other in _marking(layer):
            drawn[other.pick(panel, side)] = True
        alone = not any(x.leads for x in panel.scene.layers)
        if not drawn.any() and (show == side or layer.options.get("markers") or alone):
            titled = any(len(x.pick(panel, side)) for x in panel.scene.layers if x.part == "axes")
            drawn = (markers.marks != "none") & (not titled)  # an axis bears its own name
        return np.flatnonzero(drawn)

    def thinned(self, layer: BiplotLayer, panel: Panel, side: str, picked: Array) -> Array:
        scene = panel.scene
        if side == "rows" and len(picked):
            picked = _path_ends(layer, panel, picked)
            named = scene.study.source.named or "label" in layer.mapping
            asked = not layer.is_default or scene.options["show_labels"] != "auto"
            if not (named or asked) and len(scene.study.source.frame) > _MOST_NUMBERS:
                return picked[:0]
        scene.label_counts[id(layer), panel.id, side] = len(picked)
        if _is_forced(layer):
            if len(picked) > MOST_LABELS:
                raise BiplotError(
                    f"{len(picked):,} labels cannot be read in one panel (the limit is "
                    f"{MOST_LABELS:,}). Use show_labels='auto', or geom_biplot_labels(top=)."
                )
            return picked
        # Up to what a panel can hold, all are tried. Far beyond it, a few serve better.
        size = self.aes_params.get("size", scene.look.text_size)
        capacity = scene.room.prod() / (4.5 * size) ** 2
        tried = capacity * (1.2 if len(scene.panels) == 1 else 0.9)
        if len(picked) <= (tried if side == "rows" else max(tried, 60)):
            return picked
        few = max(3, int((0.35 if len(picked) < 10 * capacity else 0.18) * capacity))
        weights = _priorities(panel, side, picked) ** 2
        leading = largest(weights, 50 * few)
        return picked[leading[telling(panel.side(side).xy[picked[leading]], weights[leading], few)]]

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        return {"size": layer.scene.text_size}

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        side, index = markers["_side"].iloc[0], markers["_index"].to_numpy()
        arrows = [x.pick(panel, side) for x in _marking(layer) if x.part == "arrows"]
        computed = "color" in stages(layer.options["mapping"])[1]
        return markers.assign(
            label=markers.get("label", markers["name"]).astype(object),
            _arrow=np.isin(index, np.concatenate([index[:0], *arrows])),
            _priority=_priorities(panel, side, index),
            _colored=side == "rows" or "color" in markers or computed or "color" in self.aes_params,
        )

    def condense(self, data: pd.DataFrame, layer: BiplotLayer) -> pd.DataFrame:
        if "color" in data and data["_colored"].any():
            # A colour that is meant for the rows must not put a missing value in the legend.
            example = data.loc[data["_colored"], "color"].iloc[0]
            data["color"] = data["color"].where(data["_colored"], example).infer_objects()
        return data

    def captions(self, data: pd.DataFrame, panel: Panel) -> Iterable[Caption]:
        size = self.aes_params.get("size", self.DEFAULT_AES["size"])
        return [
            Caption(xy, str(text), size, needed=arrow)
            for xy, text, arrow in zip(positions(data), data["label"], data["_arrow"], strict=True)
        ]

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        from .label_artist import Label, add_labels

        look, scene = canvas.look, layer.scene
        adjusted = canvas.on_axes(data["x"].to_numpy(float), data["y"].to_numpy(float))
        anchors = np.where(
            data["_arrow"].to_numpy()[:, None], canvas.place(positions(data)), adjusted
        )
        origin = tuple(canvas.place((0, 0))[0])
        counts, followed = Counter(data["_side"]), any(x.part == "paths" for x in scene.layers)
        marks, labels = {} if set(counts) == {"rows"} else _mark_colors(layer, canvas.panel), []
        for row, (x, y) in zip(_records(data), anchors, strict=True):
            if pd.isna(row["label"]) is True or not np.isfinite(x + y):
                continue
            side = row["_side"]
            # A few arrows or centroids are the key to the figure; many are read like points.
            key = side != "rows" and (row["_arrow"] or side != "columns") and counts[side] <= _FEW
            needed = key or (side == "rows" and followed and counts[side] <= _FEW)
            italic = row["supplementary"] or (side == "columns" and not row["_arrow"])
            style = look.text(
                color=self._color(row, marks, layer),
                size=row["size"],
                alpha=row["alpha"],
                weight=row["fontweight"] or ("bold" if key else "normal"),
                style=row["fontstyle"] or ("italic" if italic else "normal"),
                zorder=ON_TOP,
                halo=look.background,
                **({"family": row["family"]} if row["family"] else {}),
            )
            labels.append(
                Label(
                    str(row["label"]),
                    x,
                    y,
                    tail=origin if row["_arrow"] else None,
                    priority=row["_priority"] + 10 * key + row["_arrow"],
                    optional=not ((needed and canvas.shows(x, y)) or _is_forced(layer)),
                    style=style,
                )
            )
        offered = sum(scene.label_counts[id(layer), canvas.panel.id, side] for side in counts)
        note = look.text(color=look.faint(0.7), size=0.85 * scene.text_size)
        add_labels(canvas.ax, labels, left_out=offered - len(data), note_style=note)

    def _color(self, row: Mapping[str, Any], marks: Mapping[Any, Any], layer: BiplotLayer) -> Any:
        """The colour that the user gave this layer, or else the marker's, made legible."""
        look, color = layer.scene.look, row["color"] if row["_colored"] else None
        if color is not None and (
            "color" in self.aes_params or "color" in layer.options["mapping"]
        ):
            return color
        side = row["_side"]
        return look.legible(color or marks.get((side, row["_index"]), look.ink(side)))

    @staticmethod
    def draw_legend(data: pd.Series, da: Any, lyr: Any) -> Any:
        from matplotlib.text import Text

        if lyr.options["mapping"] or not any(
            x.part == "points" and len(x.data) for x in lyr.scene.layers
        ):
            style = {"size": data["size"], "color": data["color"], "alpha": data["alpha"]}
            da.add_artist(Text(da.width / 2, da.height / 2, "a", ha="center", va="center", **style))
        return da


def _records(data: pd.DataFrame) -> list[dict[str, Any]]:
    """What `paint` reads of each label. `to_dict` takes several times as long."""
    names = [*geom_biplot_labels.DEFAULT_AES, "supplementary"]
    names += ["_side", "_index", "_arrow", "_priority", "_colored"]
    rows = zip(*(data[name].tolist() for name in names), strict=True)
    return [dict(zip(names, row, strict=True)) for row in rows]


def _marking(layer: BiplotLayer) -> list[BiplotLayer]:
    """The layers that draw something for a label to name."""
    return [x for x in layer.scene.layers if x.part in ("points", "arrows", "paths") or x.is_stock]


def _is_forced(layer: BiplotLayer) -> bool:
    picked = any(layer.options.get(name) is not None for name in ("names", "top"))
    return picked or layer.scene.options["show_labels"] == "all"


def _priorities(panel: Panel, side: str, index: Array) -> Array:
    """Far out and well represented is telling; so is a marker that was added on purpose."""
    markers = panel.side(side)
    reach = np.sqrt(markers.inertia[index] / (np.nanmax(markers.inertia) or 1))
    quality = 0.5 + 0.5 * np.nan_to_num(markers.qr[index], nan=1)
    return reach * quality + panel.is_passive(side, index)


def _path_ends(layer: BiplotLayer, panel: Panel, picked: Array) -> Array:
    """With paths, a case is named once, at its last time, and by default only if followed."""
    source = panel.scene.study.source
    paths = [x.pick(panel, "rows") for x in layer.scene.layers if x.part == "paths"]
    if source.time is None or not paths:
        return picked
    if layer.is_default:
        picked = np.intersect1d(picked, np.concatenate(paths))
    if layer.options.get("top") is not None:
        picked = np.flatnonzero(panel.side("rows").names.isin(panel.side("rows").names[picked]))
    rows = panel.solution.rows
    order = picked[
        np.argsort(source.frame[source.time].iloc[rows.where()[picked]].array, kind="stable")
    ]
    return np.sort(order[~rows.names[order].duplicated(keep="last")])


def _mark_colors(layer: BiplotLayer, panel: Panel) -> dict[tuple[str, int], Any]:
    """The final colours of the markers other than rows."""
    found: dict[tuple[str, int], Any] = {}
    for other in _marking(layer):
        if other.side != "rows" and "color" in other.data and len(other.data):
            columns = (other.data[name].tolist() for name in ("PANEL", "_side", "_index", "color"))
            for where, side, index, color in zip(*columns, strict=True):
                if where == panel.id:
                    found[side, index] = color
    return found
