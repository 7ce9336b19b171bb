"""How did the structure of Texan housing markets change?

Each year is fitted on its own, with its own percentages. Signs agree between panels, but
positions do not compare.

Data: the Real Estate Center at Texas A&M University, as shipped with plotnine.
"""

import numpy as np
from plotnine import facet_wrap, ggplot, theme
from plotnine.data import txhousing

from plotnine_biplot import stat_biplot, theme_biplot

towns = txhousing.query("year in [2002, 2006, 2011, 2014]").groupby(["city", "year"], observed=True)
towns = towns[["sales", "listings", "median", "inventory"]].mean().dropna().reset_index()
towns[["sales", "listings"]] = np.log10(towns[["sales", "listings"]])
towns = towns.rename(columns={"sales": "log sales", "listings": "log listings", "median": "price"})
plot = (
    ggplot(towns)
    + stat_biplot(panels="separate")
    + facet_wrap("year")
    + theme_biplot()
    + theme(figure_size=(8, 6.5))
)
plot.save("facets_years_separate.png", dpi=200, verbose=False)
