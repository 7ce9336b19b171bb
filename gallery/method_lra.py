"""How has the mix of meat produced in the United States changed?

A log-ratio biplot shows proportions, not amounts: poultry has gained on veal and lamb. The link
between two arrows is their log-ratio.

Data: the US Department of Agriculture, as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import meat

from plotnine_biplot import geom_biplot_links, stat_biplot, theme_biplot

meats = ["beef", "veal", "pork", "lamb_and_mutton", "broilers", "turkey"]
yearly = meat.groupby(meat["date"].dt.year)[meats].sum(min_count=12).dropna()
plot = (
    ggplot(yearly.iloc[::3])
    + stat_biplot(method="lra")
    + geom_biplot_links(pairs=[("broilers", "veal")])
    + theme_biplot()
)
plot.save("method_lra.png", dpi=200, verbose=False)
