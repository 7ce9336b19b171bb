"""Who works on which front?

Authors are ordered by co-authorship, so teams appear as blocks.

The data are simulated.
"""

from plotnine import ggplot, theme

from plotnine_biplot import stat_crossmap, theme_biplot
from plotnine_biplot.data import literature

plot = (
    ggplot(literature)
    + stat_crossmap(columns="authors")
    + theme_biplot()
    + theme(figure_size=(8, 5))
)
plot.save("literature_authors.png", dpi=200, verbose=False)
