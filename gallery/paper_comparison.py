"""What does a biplot add to PCA scores, MDS and correspondence analysis?

Scores and MDS show which countries are alike, but not why. Correspondence analysis treats the
indicators as counts, so those with large numbers rule it.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import ggplot, ggtitle, theme

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.data import countries
from plotnine_biplot.methods import NMDS

base = ggplot(countries) + theme_biplot(8)
biplot = base + stat_biplot(type="jk") + ggtitle("JK biplot")
scores = base + stat_biplot(show_arrows=False) + ggtitle("PCA scores")
scaling = NMDS(distance="euclidean", standardize=True)
mds = base + stat_biplot(method=scaling, show_arrows=False) + ggtitle("MDS")
ca = base + stat_biplot(method="ca") + ggtitle("Correspondence analysis")
plot = ((biplot | scores) / (mds | ca)) & theme(figure_size=(9, 7.5))
plot.save("paper_comparison.png", dpi=200, verbose=False)
