"""Which journals publish most, and which are cited most?

A bibliography becomes a table of indicators, and that a biplot.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import bibliometric_indicators, stat_biplot, theme_biplot
from plotnine_biplot.data import literature

indicators = bibliometric_indicators(literature, by="source")
plot = ggplot(indicators) + stat_biplot() + theme_biplot()
plot.save("literature_indicators.png", dpi=200, verbose=False)
