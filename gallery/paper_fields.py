"""In which fields is one university productive, and in which is it cited?

The printed table gives a fit of 73.3%, not the 72.2% that the paper reports: the table analysed
there probably differed from the one printed.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import ggplot

from plotnine_biplot import fit_biplot, stat_biplot, theme_biplot
from plotnine_biplot.data import fields

fit = fit_biplot(fields, type="jk")
print(fit.qr_columns().round(2), fit.qr_rows().round(2), sep="\n\n")
plot = ggplot(fit) + stat_biplot() + theme_biplot()
plot.save("paper_fields.png", dpi=200, verbose=False)
