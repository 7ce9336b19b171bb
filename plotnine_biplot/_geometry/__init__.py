"""Plane geometry for the layers: arrays in, arrays out."""
