"""Where in an ordination of meadows do the most species grow?

The contours are a smooth surface through a column that was not fitted.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_contours, stat_biplot, theme_biplot
from plotnine_biplot.data import meadow_traits, meadows

sites = meadows.assign(richness=(meadows[meadow_traits.index] > 0).sum(axis=1))
layer = stat_biplot(method="nmds", columns=meadow_traits.index, show_arrows=False)
plot = ggplot(sites) + layer + geom_biplot_contours(variable="richness") + theme_biplot()
plot.save("layers_contours.png", dpi=200, verbose=False)
