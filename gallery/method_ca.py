"""Does party allegiance go with political outlook?

Correspondence analysis of a table of counts orders both from left to right.

Data: American National Election Studies, 1996, as shipped with statsmodels.
"""

import pandas as pd
from plotnine import ggplot
from statsmodels.datasets import anes96

from plotnine_biplot import stat_biplot, theme_biplot

survey = anes96.load_pandas().data
counts = pd.crosstab(survey["PID"], survey["selfLR"])
sides = ["strong Democrat", "weak Democrat", "leans Democrat", "independent"]
counts.index = [*sides, "leans Republican", "weak Republican", "strong Republican"]
outlooks = ["very liberal", "liberal", "slightly liberal", "moderate"]
counts.columns = [*outlooks, "slightly conservative", "conservative", "very conservative"]
plot = ggplot(counts) + stat_biplot(method="ca") + theme_biplot()
plot.save("method_ca.png", dpi=200, verbose=False)
