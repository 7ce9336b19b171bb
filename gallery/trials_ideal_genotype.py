"""Which genotype comes nearest to the ideal?

The centre of the circles has the highest mean and no instability.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_ideal, stat_biplot, theme_biplot
from plotnine_biplot.data import trial

plots = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
plot = (
    ggplot(trial)
    + stat_biplot(method="gge", show_arrows=False, **plots)
    + geom_biplot_ideal()
    + theme_biplot()
)
plot.save("trials_ideal_genotype.png", dpi=200, verbose=False)
