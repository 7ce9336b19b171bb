"""Exports of bibliographic databases, read into one table of papers."""
