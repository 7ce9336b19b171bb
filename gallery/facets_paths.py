"""Which way did each town go through boom and bust?

A path joins a town's years in one fit.

Data: the Real Estate Center at Texas A&M University, as shipped with plotnine.
"""

import numpy as np
from plotnine import aes, ggplot, scale_color_gradient
from plotnine.data import txhousing

from plotnine_biplot import geom_biplot_paths, geom_biplot_points, stat_biplot, theme_biplot

towns = txhousing.query("year in [2002, 2005, 2008, 2011, 2014]").groupby(
    ["city", "year"], observed=True
)
towns = towns[["sales", "listings", "median", "inventory"]].mean().dropna().reset_index()
towns[["sales", "listings"]] = np.log10(towns[["sales", "listings"]])
towns = towns.rename(columns={"sales": "log sales", "listings": "log listings", "median": "price"})
chosen = ["Austin", "Houston", "Lufkin", "Galveston", "Amarillo", "Tyler", "Collin County"]
plot = (
    ggplot(towns)
    + stat_biplot(time="year")
    + geom_biplot_points(aes(color="year"), names=chosen)
    + geom_biplot_paths(names=chosen)
    + scale_color_gradient(low="#9CC3E6", high="#0B2F57", breaks=[2002, 2008, 2014])
    + theme_biplot()
)
plot.save("facets_paths.png", dpi=200, verbose=False)
