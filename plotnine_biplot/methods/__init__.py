"""Methods turn a table into a decomposition."""
