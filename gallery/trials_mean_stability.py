"""Which genotypes yield well, and steadily?

Mean yield grows along the arrow. The further a genotype lies from it, the less stable it is.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_mean_axis, stat_biplot, theme_biplot
from plotnine_biplot.data import trial

plots = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
plot = (
    ggplot(trial)
    + stat_biplot(method="gge", show_arrows=False, **plots)
    + geom_biplot_mean_axis()
    + theme_biplot()
)
plot.save("trials_mean_stability.png", dpi=200, verbose=False)
