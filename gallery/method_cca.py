"""Where along the gradients does each species thrive?

Canonical correspondence analysis puts each species at its optimum.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import meadows
from plotnine_biplot.methods import CCA

site = ["moisture", "nitrogen", "pH", "management"]
plot = (
    ggplot(meadows)
    + stat_biplot(method=CCA(constraints=site), type="jk", show_labels="columns")
    + theme_biplot()
)
plot.save("method_cca.png", dpi=200, verbose=False)
