"""What do three years agree on about Texan towns?

STATIS weighs each year's table by how well it agrees with the others.

Data: the Real Estate Center at Texas A&M University, as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import txhousing

from plotnine_biplot import geom_biplot_labels, stat_biplot, theme_biplot
from plotnine_biplot.methods import STATIS

means = txhousing.query("year in [2006, 2010, 2014]").groupby(["city", "year"], observed=True)
table = means[["sales", "median", "inventory"]].mean().unstack().dropna()
table.columns = [f"{name} {year}" for name, year in table.columns]
blocks = {year: [c for c in table if c.endswith(year)] for year in ("2006", "2010", "2014")}
plot = (
    ggplot(table)
    + stat_biplot(method=STATIS(blocks=blocks))
    + geom_biplot_labels(markers="rows", top=8)
    + theme_biplot()
)
plot.save("method_statis.png", dpi=200, verbose=False)
