"""`theme_biplot`."""

from __future__ import annotations

from plotnine import element_blank, element_line, element_rect, element_text, theme, theme_bw

from .._layers._compat import set_rc_params


class theme_biplot(theme_bw):
    """A plain theme for print: a thin frame, no grid, and text that stays text in PDF and SVG.

    Under it, a biplot's groups (up to seven) get colours that people with colour blindness can
    tell apart, unless you add a scale. For greyscale, map `shape` as well.

    Parameters
    ----------
    base_size : float
        The size of the axis titles in points. Labels are smaller, but not under 7.
    base_family : str, optional
        The font family.
    """

    # From the palette of Okabe and Ito, ordered so that neighbours differ in lightness too.
    group_colors = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000")

    def __init__(self, base_size: float = 10, base_family: str | None = None) -> None:
        super().__init__(base_size, base_family)
        small = max(0.8 * base_size, min(base_size, 7))
        self += theme(
            panel_grid=element_blank(),
            panel_grid_major=element_blank(),
            panel_grid_minor=element_blank(),
            panel_border=element_rect(fill="none", color="#333333", size=0.6),
            axis_ticks_major=element_line(color="#333333", size=0.6),
            axis_text=element_text(color="#333333", size=small),
            legend_key=element_rect(fill="white", color="none"),
            legend_text=element_text(size=small),
            strip_background=element_rect(fill="#F0F0F0", color="#333333", size=0.6),
            strip_text=element_text(size=small),
            plot_title=element_text(size=1.1 * base_size, ha="left"),
            plot_subtitle=element_text(size=0.9 * base_size, ha="left"),
            plot_caption=element_text(size=small, color="#4D4D4D"),
            svg_usefonts=True,
        )
        # Journals refuse Type 3 fonts, which are matplotlib's default.
        set_rc_params(self, {"pdf.fonttype": 42, "ps.fonttype": 42})
