"""Which gradients order the meadows?

Non-metric scaling keeps the order of the distances. Species stand at their weighted averages,
and the soil variables are fitted afterwards.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import meadow_traits, meadows
from plotnine_biplot.methods import NMDS

layer = stat_biplot(
    method=NMDS(distance="braycurtis", averages=True),
    columns=meadow_traits.index,
    supplementary_columns=["moisture", "nitrogen", "pH"],
    show_labels="columns",
)
plot = ggplot(meadows) + layer + theme_biplot()
plot.save("method_nmds.png", dpi=200, verbose=False)
