"""How far do the species overlap?

Data ellipses cover 95% of each species; the small ones are confidence regions for its mean.

Data: Gorman, Williams and Fraser (2014), Palmer Station LTER, as shipped with plotnine.
"""

from plotnine import aes, ggplot
from plotnine.data import penguins

from plotnine_biplot import geom_biplot_regions, stat_biplot, theme_biplot

birds = penguins.dropna().drop(columns="year")
plot = (
    ggplot(birds, aes(color="species", shape="species"))
    + stat_biplot()
    + geom_biplot_regions(kind="ellipse")
    + geom_biplot_regions(kind="confidence", alpha=0.7, show_legend=False)
    + theme_biplot()
)
plot.save("layers_regions.png", dpi=200, verbose=False)
