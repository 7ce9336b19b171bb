"""`geom_biplot_axes`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.calibration import StraightAxis, axis_title, lacks_units, observed_range, straight_axis
from .._core.errors import BiplotError, listing, quote, warn
from .._core.table import Array
from .._fit.options import is_count
from .._geometry.limits import Caption
from .._geometry.ticks import round_ticks
from .canvas import ON_TOP, Canvas, line_style
from .curves import curved_axis
from .geom import PARAMS, BiplotGeom, shapes
from .picking import check_names, largest
from .scene import Panel

if TYPE_CHECKING:
    from .layer import BiplotLayer

MOST_AXES = 16


@dataclass(frozen=True, eq=False)
class Ruler:
    """An axis as drawn: its line from low to high values, and its ticks."""

    title: str
    line: Array
    labels: list[str]
    ticks: Array
    along: Array  # the unit direction of the line at each tick
    away: float = 1.0  # on which side of the line the labels go


class geom_biplot_axes(BiplotGeom):
    """Calibrated axes, with round ticks in the variables' own units.

    A point's perpendicular meets an axis at the value that `reconstruct()` gives, under every
    `type`; with `Logistic` that is a probability. The exceptions say so in their titles: the
    axes of CA, CCA and DCCA read a column's share of its row, those of LRA its centred log-ratio
    (clr), and those of AMMI and double-centred GGE the yield less the genotype effect. The
    curved axes of `Generalized` and `Nonlinear(axes="interpolation")` are read by vector sums.

    Supplementary columns are dashed. Of more than 16 axes, those that contribute most are drawn
    unless you pick.

    Parameters
    ----------
    names, top, min_qr
        The variables to draw.
    shift : "auto", float or mapping
        Move straight axes sideways, which changes no reading: "auto" just off the cloud; a
        number, that far to the left of their direction; a mapping, each variable by its own.
    ticks : int
        About how many ticks an axis has.
    **kwargs
        `color`, `size`, `linetype` and `alpha`; with no `stat_biplot` in the plot, its options.
    """

    DEFAULT_PARAMS = {**PARAMS, "shift": 0, "ticks": 5}
    part = "axes"
    side = "columns"
    backdrop = True

    def check(self) -> None:
        shift = self.params["shift"]
        for value in shift.values() if isinstance(shift, Mapping) else [shift]:
            if not (value == "auto" or (isinstance(value, Real) and np.isfinite(float(value)))):
                raise BiplotError(f"shift={value!r} must be 'auto' or a distance in the plane.")
        if not is_count(self.params["ticks"]):
            raise BiplotError(f"ticks={self.params['ticks']!r} must be a whole number, 1 or more.")

    def candidates(self, layer: BiplotLayer, panel: Panel, side: str) -> Array:
        marks = panel.side(side).marks
        if layer.is_default:
            return np.flatnonzero((marks == "axis") & panel.scene.options["show_arrows"])
        if side != "columns":
            raise BiplotError("Only columns have calibrated axes. Leave markers= out.")
        if not len(marks):
            raise panel.solution.lacks("variables here to draw axes for")
        if layer.options.get("names") is not None:
            return np.arange(len(marks))
        straight = np.isin(marks, ("axis", "arrow"))
        wanted, lacking = straight | (not straight.any()), lacks_units(panel.solution)
        if (wanted & lacking).any() and layer.options.get("top") is None:
            names = listing(panel.solution.column_names[wanted & lacking])
            warn(f"Supplementary column {names} has no units under this method, so it has no axis.")
        return np.flatnonzero(wanted & ~lacking)

    def thinned(self, layer: BiplotLayer, panel: Panel, side: str, picked: Array) -> Array:
        if len(picked) <= MOST_AXES or layer.options.get("top") or layer.options.get("names"):
            return picked
        # A supplementary column takes no fitted one's place.
        markers = panel.side(side)
        sets = np.split(picked, [np.searchsorted(picked, markers.fitted)])
        kept = np.concatenate([each[largest(markers.inertia[each], MOST_AXES)] for each in sets])
        if len(kept) < len(picked):
            layer.scene.remark(f"{len(kept)} of {len(picked):,} axes shown")
        return kept

    def defaults(self, layer: BiplotLayer) -> Mapping[str, Any]:
        arrows = any(x.part == "arrows" and len(x.data) for x in layer.scene.layers)
        return {"color": layer.scene.look.ink("others" if arrows else "columns"), "size": 0.3}

    def read(self, markers: pd.DataFrame, panel: Panel, layer: BiplotLayer) -> pd.DataFrame:
        if isinstance(self.params["shift"], Mapping):
            check_names(panel.scene, ["columns"], list(self.params["shift"]), "shift=")
        rulers = [self._ruler(panel, column) for column in markers["_index"]]
        drawn = [ruler for ruler in rulers if ruler is not None]
        markers = markers[[ruler is not None for ruler in rulers]]
        return shapes(markers, (ruler.line for ruler in drawn)).assign(_ruler=drawn)

    def shift(self, panel: Panel, column: int, axis: StraightAxis) -> Array:
        """How far this variable's axis is moved from the origin."""
        shift, left = self.params["shift"], axis.direction[::-1] * (-1, 1)
        if isinstance(shift, Mapping):
            shift = shift.get(panel.solution.column_names[column], 0)
        if shift == "auto":
            across = panel.xy("rows") @ left
            low, high = across.min(), across.max()
            gap = 0.06 * np.ptp(panel.xy("rows"), axis=0).max()
            shift = high + gap if high < -low else low - gap
        return shift * left

    def _ruler(self, panel: Panel, column: int) -> Ruler | None:
        s, about = panel.solution, self.params["ticks"]
        name, title = str(s.column_names[column]), axis_title(s, column)
        chosen = s.decomposition.axis_ticks(column) if column < s.fitted_columns else None
        if (span := observed_range(s, column)) is not None:
            return Ruler(title, *curved_axis(panel, column, span, about))

        axis = straight_axis(s, column)
        values = axis.read(panel.xy("rows"))
        low, high = min(values.min(), axis.offset), max(values.max(), axis.offset)
        if not high - low > 1e-12 * abs(axis.offset) or panel.side("columns").qr[column] < 1e-20:
            warn(f"{quote(name)} does not vary in this plane{panel.where}, so it has no axis.")
            return None
        low, high = low - 0.06 * (high - low), high + 0.06 * (high - low)
        first, last = axis.shown(np.array([low, high]))
        ticks = chosen or round_ticks(first, last, about)
        marks = {words: value for words, value in ticks.items() if first <= value <= last}
        shift = self.shift(panel, column, axis)
        return Ruler(
            title,
            axis.locate(np.array([low, high])) + shift,
            list(marks),
            axis.locate(axis.linear(np.array([*marks.values()]))) + shift,
            np.tile(axis.direction, (len(marks), 1)),
            away=1.0 if shift @ (axis.direction[::-1] * (-1, 1)) > 0 else -1.0,
        )

    def captions(self, data: pd.DataFrame, panel: Panel) -> Iterable[Caption]:
        return [Caption(r.line[-1], r.title, panel.scene.look.text_size) for r in data["_ruler"]]

    def paint(self, data: pd.DataFrame, canvas: Canvas, layer: BiplotLayer) -> None:
        from .label_artist import Label, add_labels

        style, look = line_style(data), canvas.look
        if "linetype" not in {*self.aes_params, *layer.mapping}:
            style["linestyles"] = [(0, (6, 3)) if p else "solid" for p in data["supplementary"]]
        canvas.lines(list(data["_shape"]), gid="biplot-axes", **style)
        size = max(0.78 * look.text_size, min(look.text_size, 5.5))
        taken: list[Array] = []
        titles = []
        for ruler, color, width in zip(
            data["_ruler"], style["colors"], style["linewidths"], strict=True
        ):
            outward = ruler.away * ruler.along[:, ::-1] * (-1, 1) * canvas.unit
            strokes = np.stack([ruler.ticks, ruler.ticks + 2.5 * outward], axis=1)
            canvas.lines(list(strokes), colors=[color], linewidths=width, gid="biplot-ticks")
            ink = look.legible(color)
            for words, tick, along, out in zip(
                ruler.labels, ruler.ticks, ruler.along, outward, strict=True
            ):
                centre = tick + (3.2 + 0.6 * size) * out
                half = 0.3 * size * max(len(words) - 1, 0) * canvas.unit
                spine = centre + np.outer(np.linspace(-half, half, 5), along)
                # Where axes cross, a tick keeps its stroke but may have to give up its label.
                if all(_gap(spine, other) > 1.1 * size * canvas.unit for other in taken):
                    taken.append(spine)
                    angle = canvas.slope(tick, along)
                    canvas.text(
                        centre, words, size=size, color=ink, rotation=angle, gid="biplot-tick"
                    )
            tail, (x, y) = canvas.place(ruler.line[[max(-len(ruler.line), -8), -1]])
            text = look.text(color=ink, size=look.text_size, weight="bold", zorder=ON_TOP)
            titles.append(Label(ruler.title, x, y, tail=tuple(tail), priority=10, style=text))
        if not layer.is_default or layer.scene.options["show_labels"] not in ("none", "rows"):
            add_labels(canvas.ax, titles)


def _gap(first: Array, second: Array) -> float:
    return float(np.linalg.norm(first[:, None] - second, axis=2).min())
