"""Which traits suit which soils?

Double-constrained correspondence analysis relates the species' traits to the sites' conditions.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import meadow_traits, meadows
from plotnine_biplot.methods import DCCA

method = DCCA(constraints=["moisture", "nitrogen", "pH"], traits=meadow_traits)
plot = ggplot(meadows) + stat_biplot(method=method, show_labels="columns") + theme_biplot()
plot.save("method_dcca.png", dpi=200, verbose=False)
