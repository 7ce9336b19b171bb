"""Where do manual cars lie among power, weight and pace?

Gower's generalised biplot has a calibrated trajectory for each number and a point for each
level.

Data: Motor Trend (1974), after Henderson and Velleman (1981), as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import mtcars

from plotnine_biplot import stat_biplot, theme_biplot

cars = mtcars.assign(gearbox=mtcars["am"].map({0: "automatic", 1: "manual"}))
variables = ["hp", "wt", "qsec", "gearbox"]
layer = stat_biplot(method="generalized", columns=variables, show_labels="columns")
plot = ggplot(cars) + layer + theme_biplot()
plot.save("method_generalized.png", dpi=200, verbose=False)
