"""The checked table, the generalised SVD and the fit. Nothing here knows about drawing."""
