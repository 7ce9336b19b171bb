"""Which European countries resemble each other in research?

Size (money, researchers, papers, citations) and intensity (share of GDP, citations a paper)
form two bundles of arrows. `within=3` gives the QR values as the paper prints them.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import ggplot

from plotnine_biplot import fit_biplot, stat_biplot, theme_biplot
from plotnine_biplot.data import countries

fit = fit_biplot(countries, type="jk")
print(fit.qr_columns(within=3).round(2), fit.qr_rows(within=3).round(2), sep="\n\n")
plot = ggplot(fit) + stat_biplot() + theme_biplot()
plot.save("paper_countries.png", dpi=200, verbose=False)
