"""Do two biplots fit across a page?

A composition of 7.2 inches, with the fonts embedded in the PDF.

Data: Gorman, Williams and Fraser (2014), Palmer Station LTER, as shipped with plotnine.
"""

from matplotlib import rc_context
from plotnine import aes, ggplot, labs, theme
from plotnine.data import penguins

from plotnine_biplot import stat_biplot, theme_biplot

birds = penguins.dropna().drop(columns="year")
birds.columns = birds.columns.str.replace("_mm|_g$", "", regex=True).str.replace("_", " ")
base = ggplot(birds) + theme_biplot(8) + theme(legend_position="bottom")
species = base + aes(color="species", shape="species") + stat_biplot() + labs(tag="a")
sexes = base + aes(color="sex", shape="sex") + stat_biplot(dimensions=(2, 3)) + labs(tag="b")
plot = (species | sexes) & theme(figure_size=(7.2, 3.5))
plot.save("print_two_columns.png", dpi=200)
with rc_context({"pdf.fonttype": 42}):  # TrueType: a composition ignores the theme's choice
    plot.save("print_two_columns.pdf")
