"""Sea ice: its concentration in one pass, the map of a day, its edge and its figures."""
