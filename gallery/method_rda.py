"""How much of the vegetation do soil and management explain?

Redundancy analysis shows the part of the abundances that is linear in the constraints.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import meadows
from plotnine_biplot.methods import RDA

site = ["moisture", "nitrogen", "pH", "management"]
plot = (
    ggplot(meadows)
    + stat_biplot(method=RDA(constraints=site, standardize=True), show_labels="columns")
    + theme_biplot()
)
plot.save("method_rda.png", dpi=200, verbose=False)
