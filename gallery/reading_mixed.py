"""Can one figure keep both distances and angles?

A mixed biplot takes its rows from JK and its columns from GH, which is the pair that HJ stands
for. Arrows are coloured by how well the plane shows them.

Data: Motor Trend (1974), after Henderson and Velleman (1981), as shipped with plotnine.
"""

from plotnine import aes, after_stat, ggplot, labs, theme
from plotnine.data import mtcars

from plotnine_biplot import geom_biplot_arrows, stat_biplot, theme_biplot

plot = (
    ggplot(mtcars)
    + stat_biplot(type=("jk", "gh"), scaling="variance")
    + geom_biplot_arrows(aes(color=after_stat("qr")))
    + labs(color="QR")
    + theme_biplot()
    + theme(figure_size=(7.2, 5.4))
)
plot.save("reading_mixed.png", dpi=200, verbose=False)
