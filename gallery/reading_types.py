"""JK, GH, SQRT or HJ?

All four show the same plane. JK keeps distances between rows, GH angles between columns, and
SQRT neither. HJ keeps both, but its projections no longer give the values.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import ggplot, ggtitle, theme

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import countries

base = ggplot(countries) + theme_biplot(8)
jk, gh, sqrt, hj = (
    base + stat_biplot(type=name) + ggtitle(name) for name in ("JK", "GH", "SQRT", "HJ")
)
plot = ((jk | gh) / (sqrt | hj)) & theme(figure_size=(9, 7.5))
plot.save("reading_types.png", dpi=200, verbose=False)
