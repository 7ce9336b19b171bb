"""Which kinds of car have which engine and drive?

Multiple correspondence analysis places each level among the cars that have it.

Data: the US Environmental Protection Agency, as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import mpg

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.methods import MCA

layer = stat_biplot(method=MCA(adjusted=True), columns=["class", "drv", "cyl"])
plot = ggplot(mpg) + layer + theme_biplot()
plot.save("method_mca.png", dpi=200, verbose=False)
