"""How sure is each arrow?

A region holds 95% of an arrow's tips when the states are resampled.

Data: Statistical Abstract of the United States, for 2009, as shipped with statsmodels.
"""

from plotnine import ggplot
from statsmodels.datasets import statecrime

from plotnine_biplot import geom_biplot_circle, geom_biplot_regions, stat_biplot, theme_biplot

states = statecrime.load_pandas().data.drop(index="District of Columbia")
plot = (
    ggplot(states)
    + stat_biplot(type="gh", show_points=False)
    + geom_biplot_regions(kind="bootstrap")
    + geom_biplot_circle()
    + theme_biplot()
)
plot.save("layers_bootstrap.png", dpi=200, verbose=False)
