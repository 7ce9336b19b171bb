"""Crossmaps after Morris and Yen (2004): clustering, seriation and correspondence."""
