"""Should the columns be standardised?

Unstandardised, the violent crime rate, counted in hundreds, takes the first axis alone.
Standardised, every variable has the same say.

Data: Statistical Abstract of the United States, for 2009, as shipped with statsmodels.
"""

from plotnine import ggplot, ggtitle, theme
from statsmodels.datasets import statecrime

from plotnine_biplot import stat_biplot, theme_biplot

states = statecrime.load_pandas().data.drop(index="District of Columbia")
base = ggplot(states) + theme_biplot(8)
covariance = base + stat_biplot(type="gh", standardize=False, show_labels="columns")
standardised = base + stat_biplot(type="gh", show_labels="columns")
plot = ((covariance + ggtitle("Covariance")) | (standardised + ggtitle("Standardised"))) & theme(
    figure_size=(9, 4)
)
plot.save("reading_covariance.png", dpi=200)
