"""What is the best flat picture of a correlation matrix?

Fitting only the cells off the diagonal leaves a smaller error than PCA does. Inner products of
arrows are the correlations.

Data: Motor Trend (1974), after Henderson and Velleman (1981), as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import mtcars

from plotnine_biplot import stat_biplot, theme_biplot

plot = ggplot(mtcars) + stat_biplot(method="correlation", show_points=False) + theme_biplot()
plot.save("method_correlation.png", dpi=200, verbose=False)
