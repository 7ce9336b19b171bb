"""The last word on the size of tick labels, spoken when the panel's size is known."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase

from .room import LINE_HEIGHT, SMALLEST_TYPE


class TickFitter(Artist):
    """Shrinks labels that would touch, as in a composition, whose panels are smaller."""

    def __init__(self, axis: Axis, type_size: float) -> None:
        super().__init__()
        self.set(zorder=-np.inf, in_layout=False)
        self.axis, self.type_size = axis, type_size

    def draw(self, renderer: RendererBase) -> None:
        ax, places = self.axis.axes, np.sort(self.axis.get_majorticklocs())
        if len(places) < 2:
            return
        pixels = ax.transData.transform(np.column_stack([places, places]))
        pitch = np.abs(np.diff(pixels[:, int(self.axis is ax.yaxis)])).min() * 72 / ax.figure.dpi
        ticks = self.axis.get_major_ticks()
        lines = 1 + max(tick.label1.get_text().count("\n") for tick in ticks)
        size = min(self.type_size, max(pitch / LINE_HEIGHT / lines, SMALLEST_TYPE))
        for tick in ticks:
            # plotnine has justified each label by a shift from the panel that suits its old size.
            ratio = size / float(tick.label1.get_fontsize())
            x, y = tick.label1.get_position()
            position = (x * ratio, y) if self.axis is ax.yaxis else (x, y * ratio)
            tick.label1.set(fontsize=size, position=position)
            tick.label2.set_fontsize(size)
