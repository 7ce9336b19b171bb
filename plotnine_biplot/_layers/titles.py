"""What a biplot says in words: axis titles, the panels' own percentages, and the caption."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .._core.solution import Solution, percent
from ._compat import AutoLabel, drawing_plot, plot_size, when_complete
from .canvas import ON_TOP
from .gids import SHARES
from .scene import Scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def set_axis_titles(scene: Scene) -> None:
    titles = ["", ""] if scene.study.planes else scene.first.solution.axis_titles(scene.one_fit)
    for axis, title in zip("xy", titles, strict=True):
        if _is_ours(getattr(scene.plot.labels, axis)):
            setattr(scene.plot.labels, axis, AutoLabel(title))


def _is_ours(label: str | None) -> bool:
    return label is None or isinstance(label, AutoLabel)


def _statistics(s: Solution) -> list[str]:
    return [f"{name} {value}" for name, value in s.decomposition.statistics.items()]


def panel_note(s: Solution) -> str:
    """How much of its own table a panel shows."""
    if (shares := s.shares()) is None:
        return ", ".join(_statistics(s)[:1])
    shown = shares[s.plane]
    return f"{percent(shown.sum())} shown" if s.rotated else " + ".join(map(percent, shown))


def _stretches(scene: Scene) -> Iterator[str]:
    kinds: dict[str, str] = {}
    for layer in scene.layers:
        if "_side" in layer.data and (layer.part in ("arrows", "points") or layer.is_stock):
            for side in layer.data["_side"].unique():
                kinds[side] = "arrows" if layer.part == "arrows" else kinds.get(side, side)
    for side, kind in kinds.items():
        if side != "rows" and (kind == "arrows" or scene.stretch(side) != 1):
            yield f"{kind if side == 'columns' else side} × {scene.stretch(side):.10g}"


def caption(scene: Scene) -> list[str]:
    """The caption's clauses."""
    s = scene.first.solution
    clauses = [", ".join([s.title, *_stretches(scene)])]
    if scene.one_fit:
        if s.rotated:
            clauses.append(f"aligned, {panel_note(s)}")
        clauses += _statistics(s)
        if s.pooled is not None:
            clauses.append("one fit and its percentages for all panels")
    elif s.rotated:
        clauses.append("panels fitted apart and rotated to agree")
    else:
        shares = "" if s.shares() is None else f", with their {' + '.join(s.axis_titles(False))}"
        clauses.append(f"panels fitted apart{shares}")
    return [*clauses, *scene.remarks]


def _wrapped(clauses: list[str], plot: Any) -> str:
    """Clauses joined into lines that fit the figure, broken between clauses where possible."""
    size = float(plot.theme.getp(("plot_caption", "size")) or 8.8)
    width = max(20, int(min(plot_size(plot)[0], 5.6) * 72 * 0.86 / (0.53 * size)))
    lines = [clauses[0]]
    for clause in clauses[1:]:
        if len(lines[-1]) + len(clause) + 2 <= width:
            lines[-1] += f"; {clause}"
        else:
            lines[-1] += ";"
            lines.append(clause)
    glued = (line.replace(" × ", "\0×\0") for line in lines)  # a multiplier stays whole
    return "\n".join(textwrap.fill(line, width + 1) for line in glued).replace("\0", " ")


def draw_titles(scene: Scene, layout: Any) -> None:
    plot = drawing_plot(layout)
    if _is_ours(plot.labels.caption):
        plot.labels.caption = AutoLabel(_wrapped(caption(scene), plot))
    _keep_literal(scene, layout)
    earlier = [text for ax in layout.axs for text in ax.texts if text.get_gid() == SHARES]
    style = scene.look.text(size=0.9 * scene.text_size, color=scene.look.faint(0.85))
    notes = []
    for panel in scene.panels.values():
        words = "" if scene.one_fit else panel_note(panel.solution)
        note = layout.axs[panel.id - 1].annotate(
            words, (0, 1), (3, -3), "axes fraction", "offset points", va="top", **style
        )
        note.set(gid=SHARES, zorder=ON_TOP, in_layout=False)
        note.frame = _Frame(scene, panel.solution, plot.labels.caption)
        notes.append(note)
    if earlier:
        _animate([*earlier, *notes], plot.figure)


class _Frame:
    """What one frame of an animation would have said in its titles."""

    def __init__(self, scene: Scene, s: Solution, said: str) -> None:
        self.words = ", ".join([panel_note(s), *_stretches(scene)])
        self.shared = {
            **dict(zip(s.axis_titles(True), s.axis_titles(False), strict=True)),
            **({str(said): s.title} if isinstance(said, AutoLabel) else {}),
        }


def _animate(notes: list[Any], figure: Figure) -> None:
    """An animation keeps its first frame's titles, so numbers that change move into the panel."""
    from matplotlib.text import Text

    first = notes[0].frame
    if all(note.frame.shared == first.shared for note in notes):
        return
    for note in notes:
        note.set_text(note.frame.words)
    for text in (*figure.texts, *figure.artists):
        if isinstance(text, Text):
            text.set_text(first.shared.get(text.get_text(), text.get_text()))


def _keep_literal(scene: Scene, layout: Any) -> None:
    """Stop legends and strips from reading the data's dollar signs as mathematics."""
    from matplotlib.text import Text

    columns = scene.study.source.frame.columns
    keys = scene.study.keys.drop(columns="_key")
    words = [word for _, column in keys.items() for word in (column.name, *column.unique())]
    for scale in scene.plot.scales.non_position_scales():
        title = getattr(scene.plot.labels, scale.aesthetics[0], None)
        words += [title] if title is not None and title in columns else []
        if scene.scaled.get(scale.aesthetics[0]):
            words += list(scale.final_limits)
    literal = [word for word in words if isinstance(word, str) and word.count("$") > 1]

    def unparse(figure: Figure) -> None:
        for text in figure.findobj(Text):
            if any(word in text.get_text() for word in literal):
                text.set_parse_math(False)

    if literal:
        when_complete(layout, unparse)
