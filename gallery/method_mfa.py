"""What do engine, drive and behaviour on the road say together?

Multiple factor analysis keeps any one block of variables from ruling the first axis.

Data: Motor Trend (1974), after Henderson and Velleman (1981), as shipped with plotnine.
"""

from plotnine import ggplot
from plotnine.data import mtcars

from plotnine_biplot import stat_biplot, theme_biplot
from plotnine_biplot.methods import MFA

blocks = {
    "engine": ["cyl", "disp", "hp", "carb"],
    "drive": ["drat", "gear", "am"],
    "on the road": ["mpg", "qsec", "wt"],
}
plot = (
    ggplot(mtcars) + stat_biplot(method=MFA(blocks=blocks), show_labels="columns") + theme_biplot()
)
plot.save("method_mfa.png", dpi=200, verbose=False)
