"""Thin cloud: mapping the light that it adds, and taking that out."""
