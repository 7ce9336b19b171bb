"""Which genotypes suit which environments?

AMMI2 shows the interaction alone. The analysis of variance tests its terms.

The data are simulated.
"""

from plotnine import ggplot

from plotnine_biplot import fit_biplot, stat_biplot, theme_biplot
from plotnine_biplot.data import trial
from plotnine_biplot.methods import AMMI

plots = {"names_from": "environment", "values_from": "yield", "aggregate": "mean"}
fit = fit_biplot(trial, method=AMMI(replicate="replicate"), **plots)
print(fit.tables["anova"].round(3).to_string())
plot = ggplot(fit) + stat_biplot() + theme_biplot()
plot.save("trials_ammi2.png", dpi=200, verbose=False)
