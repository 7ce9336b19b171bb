"""Are there groups among 100,000 cases?

The cloud is shaded by density, keeps its colours, and shows its outliers as points. No row is
sampled away.

The data are simulated.
"""

import numpy as np
import pandas as pd
from plotnine import aes, ggplot

from plotnine_biplot import stat_biplot, theme_biplot

rng = np.random.default_rng(1)
group = rng.choice(3, 100_000, p=[0.6, 0.37, 0.03])
centres = 2.5 * rng.normal(size=(3, 8))
values = centres[group] + rng.standard_t(8, size=(100_000, 8)) @ rng.normal(0, 0.5, size=(8, 8))
table = pd.DataFrame(values, columns=list("ABCDEFGH"))
table["group"] = np.array(["common", "frequent", "rare"])[group]
plot = ggplot(table, aes(color="group")) + stat_biplot() + theme_biplot()
plot.save("large_rows.png", dpi=200, verbose=False)
