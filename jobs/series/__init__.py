"""Workflows on many dates: a mosaic, or every date filled."""
