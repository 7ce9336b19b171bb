"""How do cars differ in relative terms?

Under Clark's distance, which weighs differences against the size of the values, the axes are
curves.

Data: Motor Trend (1974), after Henderson and Velleman (1981), as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import mtcars

from plotnine_biplot import geom_biplot_labels, stat_biplot, theme_biplot
from plotnine_biplot.methods import Nonlinear

layer = stat_biplot(method=Nonlinear(distance="clark"), columns=["mpg", "hp", "wt"])
plot = ggplot(mtcars) + layer + geom_biplot_labels(markers="rows", top=8) + theme_biplot()
plot.save("method_nonlinear.png", dpi=200, verbose=False)
