"""How is a biplot read?

Three readings hold in a JK biplot: distance between points, the direction of an arrow, and a
point's projection on it. The notes are labels too, so they place themselves.

Data: Torres-Salinas, Robinson-García, Jiménez-Contreras, Herrera and Delgado López-Cózar, On
the use of Biplot analysis for multivariate bibliometric and scientific indicators.
"""

from plotnine import aes, ggplot, labs

from plotnine_biplot import (
    geom_biplot_arrows,
    geom_biplot_labels,
    geom_biplot_projections,
    stat_biplot,
    theme_biplot,
)
from plotnine_biplot.data import countries

notes = {
    "Hungary": "Hungary and the Czech Republic:\nclose points, similar values",
    "Austria": "Austria: near the centre,\naverage or poorly shown",
    "Denmark": "Denmark: furthest along\nCAVG, so highest on it",
    "Romania": "Romania: opposite the arrows,\nbelow average on all",
}
table = countries.assign(note=countries["country"].map(notes))
plot = (
    ggplot(table)
    + stat_biplot(type="jk")
    + geom_biplot_arrows(names=["CAVG", "DOC"])
    + geom_biplot_projections(variable="CAVG", names=["Denmark", "Germany", "Romania"])
    + geom_biplot_labels(aes(label="note"), names=list(notes), color="#14559C")
    + labs(subtitle="An arrow points to where its variable is high")
    + theme_biplot()
)
plot.save("reading_annotated.png", dpi=200, verbose=False)
