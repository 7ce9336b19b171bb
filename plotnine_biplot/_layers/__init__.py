"""The plotnine stats and geoms."""
