"""Bands, windows, filters and resampling, which know nothing of clouds."""
