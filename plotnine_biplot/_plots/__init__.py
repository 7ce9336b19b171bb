"""Ready-made plots and the print theme."""
