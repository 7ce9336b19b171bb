"""The crossmap and the timeline as plotnine layers."""
