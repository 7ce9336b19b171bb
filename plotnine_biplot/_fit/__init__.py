"""From the user's data and options to a fit, for one table or for its panels."""
