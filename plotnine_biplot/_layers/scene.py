"""What the layers of one build share: the fit of each panel, the stretch and the look."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._core.calibration import observed_range
from .._core.errors import BiplotError, suggest
from .._core.solution import Solution
from .._core.table import Array
from .._geometry.stretch import auto_stretch
from ._compat import plot_size, stages
from .expressions import evaluated
from .keywords import DRAWING
from .look import Look
from .study import Study

if TYPE_CHECKING:
    from .layer import BiplotLayer


@dataclass(frozen=True, eq=False)
class Side:
    """One set of markers in the plane, not stretched: rows, columns, or a method's own."""

    names: pd.Index
    xy: Array
    qr: Array
    inertia: Array  # squared length in principal coordinates, times the mass
    marks: Array
    fitted: int  # the rest are supplementary


@dataclass(frozen=True, eq=False)
class Panel:
    id: int
    name: str
    solution: Solution
    scene: Scene
    _sides: dict[str, Side] = field(default_factory=dict)

    @property
    def where(self) -> str:
        """The panel's name, to end a sentence with."""
        return f" in panel {self.name!r}" if self.name else ""

    def sides(self) -> list[str]:
        return ["rows", "columns", *self.solution.markers]

    def side(self, name: str) -> Side:
        if name not in self._sides:
            self._sides[name] = _side(self.solution, name)
        return self._sides[name]

    def is_passive(self, side: str, index: Array) -> Array:
        """Which markers did not shape the fit: supplementary ones, and rows without weight."""
        passive, masses = index >= self.side(side).fitted, self.solution.rows.masses
        if side == "rows" and masses is not None:
            passive[~passive] = masses[index[~passive]] == 0
        return passive

    def xy(self, side: str) -> Array:
        """A side's markers as they are drawn."""
        stretch = self.scene.stretch(side)
        return self.side(side).xy if stretch == 1 else self.side(side).xy * stretch


def _side(s: Solution, name: str) -> Side:
    if name not in ("rows", "columns"):
        markers = s.markers[name]
        xy, n = s.place(markers)[:, s.plane], len(markers.names)
        marks = np.full(n, markers.mark)
        return Side(pd.Index(markers.names), xy, np.full(n, np.nan), (xy**2).sum(axis=1), marks, n)
    inertia = s.inertias(name, s.plane) @ np.ones(2)
    if name == "rows":
        names, xy = s.rows.names, s.rows.principal @ s.power(s.scaling.a - 1)[:, s.plane]
        marks, passive = np.broadcast_to("point", len(xy)), s.rows.principal[len(inertia) :]
        masses = s.decomposition.row_weights
    else:
        names, xy, marks = s.column_names, s.column_markers()[:, s.plane], s.column_marks
        passive = s.standard_columns[len(inertia) :] * s.deviations
        masses = s.decomposition.column_weights
    fitted = len(inertia)
    if len(passive):
        lengths = ((passive @ s.turn[:, s.plane]) ** 2).sum(axis=1)
        inertia = np.append(inertia, lengths * (1 if masses is None else masses.mean()))
    squares = s.squared_cosines(name, s.plane)
    qr = np.full(len(xy), np.nan) if squares is None else squares @ np.ones(2)
    return Side(names, xy, qr, inertia, marks, fitted)


class Scene:
    """Lives for one build: no copy of a plot takes it along."""

    def __init__(
        self, plot: Any, study: Study, options: Mapping[str, Any], mapping: Mapping[str, Any]
    ) -> None:
        self.plot, self.study = plot, study
        self.options = {**DRAWING, **options}
        self.options["show_labels"] = self.options["show_labels"].lower()
        self.mapping = mapping  # of the plot and its stat_biplot together
        self.look = Look.of(plot.theme)
        self.layers: list[BiplotLayer] = []
        self.placed = pd.DataFrame()  # the study's keys, once they have their PANEL
        self.table: Any = None  # the layer's data= that is fitted, if not the plot's
        self.scaled: dict[str, bool] = {}  # whether each mapped aesthetic is discrete
        self.label_counts: dict[tuple[int, int, str], int] = {}  # before any were left out
        self.remarks: dict[str, None] = {}  # for the caption, in order
        self._stretches: dict[str, float] = {}

    def __deepcopy__(self, memo: dict[int, Any]) -> None:
        return None

    @cached_property
    def panels(self) -> dict[int, Panel]:
        solutions, names = self.study.solve(self.placed)
        return {i: Panel(i, names[i], solution, self) for i, solution in solutions.items()}

    @property
    def first(self) -> Panel:
        return next(iter(self.panels.values()))

    @property
    def one_fit(self) -> bool:
        own = self.first.solution.decomposition
        return len(self.panels) == self.placed["PANEL"].nunique() and all(
            p.solution.decomposition is own for p in self.panels.values()
        )

    @cached_property
    def room(self) -> Array:
        """A panel's likely width and height in points. The true size is known only on paper."""
        return self.room_in(self.plot)

    def room_in(self, plot: Any) -> Array:
        layout, theme = self.plot.layout.layout, self.plot.theme
        grid = np.array([layout["COL"].max(), layout["ROW"].max()], dtype=float)
        text = float(theme.getp(("text", "size")) or 11)
        margins = text * np.array([4.4, 5.6 + 2 * bool(self.plot.labels.title)])
        if len(self.plot.scales.non_position_scales()):
            position = theme.getp("legend_position")
            margins += text * np.array(
                [7 * (position in ("right", "left")), 4 * (position in ("top", "bottom"))]
            )
        strip = np.array([0.4, 2.2]) * text * (len(layout) > 1)
        return np.maximum((72 * np.array(plot_size(plot)) - margins) / grid - strip, 20)

    @property
    def text_size(self) -> float:
        """The size of labels, which shrink a little in small panels."""
        full = self.look.text_size
        return max(full * min(1.0, float(self.room.min()) / 130), min(full, 6.0))

    def ink(self, side: str) -> str:
        """A side's default colour. Beside coloured groups, a method's own markers are neutral."""
        grouped = side != "columns" and {"color", "fill"} & set(self.mapping)
        return self.look.ink("rows" if grouped else side)

    def remark(self, words: str) -> None:
        """Have the caption say this too."""
        self.remarks[words] = None

    def on_rows(self, aesthetic: str, expression: Any) -> pd.Series:
        """A mapping's value for each row of the input."""
        return evaluated(aesthetic, expression, self.study.source.frame, self.plot.environment)

    @cached_property
    def labels(self) -> pd.Series | None:
        label = stages(self.mapping)[0].get("label")
        known = self.study.source.frame.columns
        if label is None or (isinstance(label, str) and label == "name" and label not in known):
            return None
        return self.on_rows("label", label)

    def check_side(self, side: str) -> None:
        if side not in self.first.sides():
            hint = suggest(side, self.first.sides())
            raise BiplotError(f"markers={side!r} is not known for this fit. {hint}")

    def stretch(self, side: str) -> float:
        """What a side's markers are multiplied by, the same in every panel."""
        if side not in self._stretches:
            self._stretches[side] = self._find_stretch(side)
        return self._stretches[side]

    def _find_stretch(self, side: str) -> float:
        panels = [p for p in self.panels.values() if side in p.sides()]
        s = panels[0].solution
        if side == "columns":
            if self.options["stretch"] != "auto":
                return float(self.options["stretch"])
            marked = np.isin(s.column_marks, ("arrow", "point")).any() or observed_range(s, 0)
            cloud = any(layer.shows_rows for layer in self.layers)
            if not (s.decomposition.stretchable and marked and cloud):
                return 1.0
        elif side == "rows" or s.markers[side].space == "rows":
            return 1.0
        elif s.markers[side].space == "columns" and s.markers[side].mark == "point":
            return self.stretch("columns")
        pairs = [(p.side("rows").xy, p.side(side).xy[p.side(side).marks != "none"]) for p in panels]
        if not any(self.plot.facet.free.values()):
            clouds, tips = zip(*pairs, strict=True)
            pairs = [(np.vstack(clouds) if len(clouds) > 1 else clouds[0], np.vstack(tips))]
        return min(auto_stretch(cloud, tips, self._limits()) for cloud, tips in pairs)

    def _limits(self) -> Array:
        """The user's limits, as rows of lower and upper (x, y); infinite where there are none."""
        limits = np.array([[-np.inf, -np.inf], [np.inf, np.inf]])
        for j, axis in enumerate("xy"):
            scale = self.plot.scales.get_scales(axis)
            ends = getattr(getattr(self.plot.coordinates, "limits", None), axis, None)
            if ends is None and scale is not None and isinstance(scale.limits, (tuple, list)):
                ends = [None if end is None else scale.inverse([end])[0] for end in scale.limits]
            for end in () if ends is None else ends:
                if end is not None and np.isfinite(end) and end != 0:
                    limits[int(end > 0), j] = end
        return limits
