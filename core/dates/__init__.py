"""Comparing the dates of one place, to tell each one's cloud and shadow from its ground."""
