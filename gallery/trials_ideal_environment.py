"""Which environment is the best place to test?

The ideal environment tells genotypes apart and stands for the others.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_ideal, stat_biplot, theme_biplot
from plotnine_biplot.data import trial

plots = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
plot = (
    ggplot(trial)
    + stat_biplot(method="gge", type="gh", show_points=False, **plots)
    + geom_biplot_ideal(markers="columns")
    + theme_biplot()
)
plot.save("trials_ideal_environment.png", dpi=200, verbose=False)
