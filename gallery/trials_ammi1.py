"""Is a genotype's yield its own, or owed to the site?

AMMI1 sets mean yield against the first term of the interaction.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import trial
from plotnine_biplot.methods import AMMI

plots = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
plot = ggplot(trial) + stat_biplot(method=AMMI(terms=1), **plots) + theme_biplot()
plot.save("trials_ammi1.png", dpi=200, verbose=False)
