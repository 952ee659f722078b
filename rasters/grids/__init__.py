"""Grids and CRSs, and putting rasters and polygons on them."""
