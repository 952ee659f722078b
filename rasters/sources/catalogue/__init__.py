"""STAC catalogues: searching one, and reading its dates from their servers."""
