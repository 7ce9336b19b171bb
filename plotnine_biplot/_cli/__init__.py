"""The command `plotnine-biplot`."""

from .command import main

__all__ = ["main"]
