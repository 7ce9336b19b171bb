"""What does the plane say that a country spends, and publishes?

A perpendicular from a point to a calibrated axis reads its fitted value in the original units.
The axes are moved off the cloud, which changes no reading.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import ggplot

from plotnine_biplot import geom_biplot_axes, geom_biplot_projections, stat_biplot, theme_biplot
from plotnine_biplot.data import countries

plot = (
    ggplot(countries)
    + stat_biplot(show_arrows=False)
    + geom_biplot_axes(names=["GDP", "DOC"], shift="auto")
    + geom_biplot_projections(variable="GDP", names=["Finland", "Spain", "Poland"])
    + theme_biplot()
)
plot.save("layers_axes.png", dpi=200, verbose=False)
