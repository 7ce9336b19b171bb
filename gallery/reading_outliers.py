"""Which states break the usual relations between the variables?

The last two dimensions hold what the correlations leave over, so a point far out is unusual in
its combination of values.

Data: Statistical Abstract of the United States, for 2009, as shipped with statsmodels.
"""

from plotnine import ggplot
from statsmodels.datasets import statecrime

from plotnine_biplot import geom_biplot_labels, stat_biplot, theme_biplot

plot = (
    ggplot(statecrime.load_pandas().data)
    + stat_biplot(type="gh", dimensions=(6, 7))
    + geom_biplot_labels(markers="rows", top=10)
    + theme_biplot()
)
plot.save("reading_outliers.png", dpi=200, verbose=False)
