"""A season as it is delivered: which files are its dates, and what goes with each."""
