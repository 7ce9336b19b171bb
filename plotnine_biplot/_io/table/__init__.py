"""Tables as people save them: CSV, TSV and xlsx."""

from .reader import read_data

__all__ = ["read_data"]
