"""Does management change which species grow?

Principal coordinates of Bray–Curtis distances, with the species fitted afterwards.

The data are simulated.
"""

from plotnine import aes, ggplot

from plotnine_biplot import geom_biplot_regions, stat_biplot, theme_biplot
from plotnine_biplot.data import meadow_traits, meadows

plot = (
    ggplot(meadows, aes(color="management", shape="management"))
    + stat_biplot(method="pcoa", columns=meadow_traits.index, show_labels="columns")
    + geom_biplot_regions(kind="hull")
    + theme_biplot()
)
plot.save("method_pcoa.png", dpi=200, verbose=False)
