"""Clustering and seriation behind crossmaps and timelines."""
