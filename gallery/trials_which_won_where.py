"""Which genotype wins where?

The genotype at a corner of the polygon is best in the environments of its sector.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_sectors, stat_biplot, theme_biplot
from plotnine_biplot.data import trial

plots = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
plot = ggplot(trial) + stat_biplot(method="gge", **plots) + geom_biplot_sectors() + theme_biplot()
plot.save("trials_which_won_where.png", dpi=200, verbose=False)
