"""Which of 20,000 genes tell the tissues apart?

The figure draws the most telling arrows, and says how many of how many.

The data are simulated.
"""

import numpy as np
import pandas as pd
from plotnine import aes, ggplot

from plotnine_biplot import stat_biplot, theme_biplot

rng = np.random.default_rng(1)
tissue = np.repeat([0, 1, 2], 20)
effects = rng.normal(size=(3, 20_000)) * (rng.random(20_000) < 0.1)
table = pd.DataFrame(effects[tissue] + rng.normal(size=(60, 20_000))).add_prefix("gene ")
table["tissue"] = np.array(["leaf", "root", "seed"])[tissue]
plot = (
    ggplot(table, aes(color="tissue")) + stat_biplot(type="gh", standardize=False) + theme_biplot()
)
plot.save("large_columns.png", dpi=200, verbose=False)
