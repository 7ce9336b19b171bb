"""Which properties of cars go together?

With the points left out, a GH biplot is the correlation circle. An arrow that reaches the
circle is shown in full.

Data: Motor Trend (1974), after Henderson and Velleman (1981), as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import mtcars

from plotnine_biplot import geom_biplot_circle, stat_biplot, theme_biplot

plot = (
    ggplot(mtcars)
    + stat_biplot(type="gh", show_points=False)
    + geom_biplot_circle()
    + theme_biplot()
)
plot.save("reading_variables.png", dpi=200, verbose=False)
