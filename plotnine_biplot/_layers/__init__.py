"""The plotnine stats and geoms.

plotnine 0.15 loads matplotlib only to draw, so these modules import it, and the artists that
derive from it, inside the functions that paint.
"""
