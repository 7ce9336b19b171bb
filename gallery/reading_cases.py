"""Which states are alike in crime and poverty?

With the arrows left out, a JK biplot is the plot of principal component scores.

Data: Statistical Abstract of the United States, for 2009, as shipped with statsmodels.
"""

from plotnine import ggplot, theme
from statsmodels.datasets import statecrime

from plotnine_biplot import stat_biplot, theme_biplot

states = statecrime.load_pandas().data.drop(index="District of Columbia")
plot = ggplot(states) + stat_biplot(show_arrows=False) + theme_biplot() + theme(figure_size=(8, 6))
plot.save("reading_cases.png", dpi=200, verbose=False)
