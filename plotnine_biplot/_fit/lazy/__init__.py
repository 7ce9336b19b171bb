"""PCA of a Dask data frame, whose rows stay where they are."""
