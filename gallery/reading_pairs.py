"""Does the third dimension tell the species apart?

Chinstrap and Adelie penguins overlap in the first plane, and part in those with the third
dimension.

Data: Gorman, Williams and Fraser (2014), Palmer Station LTER, as shipped with plotnine.
"""

from plotnine import aes, theme
from plotnine.data import penguins

from plotnine_biplot import plot_pairs, theme_biplot

birds = penguins.dropna().drop(columns="year")
plot = (
    plot_pairs(birds, aes(color="species"))
    + theme_biplot()
    + theme(figure_size=(8, 6), legend_position=(0.8, 0.2))
)
plot.save("reading_pairs.png", dpi=200, verbose=False)
