"""How much does the plane show, and of which variables?

Two dimensions hold nine tenths of the variance. GDP is the indicator that they show least well.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import theme

from plotnine_biplot import fit_biplot, plot_qr, plot_scree, theme_biplot
from plotnine_biplot.data import countries

fit = fit_biplot(countries)
plot = (plot_scree(fit, top=6) | plot_qr(fit)) & theme_biplot(9) & theme(figure_size=(8, 3.4))
plot.save("reading_quality.png", dpi=200)
