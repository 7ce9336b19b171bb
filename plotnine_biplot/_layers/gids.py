"""The ids by which label placement, and users, recognise what the layers drew."""

ARROWS, BACKDROP, CLOUD = "biplot-arrows", "biplot-backdrop", "biplot-cloud"
LABEL, LEADERS, NOTE = "biplot-label", "biplot-leaders", "biplot-label-note"
SHARES = "biplot-shares"
