"""How likely is a species to occur in a meadow?

A logistic biplot of presence and absence has axes in probabilities.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_axes, stat_biplot, theme_biplot
from plotnine_biplot.data import meadow_traits, meadows
from plotnine_biplot.methods import Logistic

present = meadows.set_index("site")[meadow_traits.index] > 1
plot = (
    ggplot(present)
    + stat_biplot(method=Logistic(penalty=0.3), show_labels="columns")
    + geom_biplot_axes(names=["Thymus", "Urtica", "Caltha", "Nardus"])
    + theme_biplot()
)
plot.save("method_logistic.png", dpi=200, verbose=False)
