"""Figures by zone: areas on the ellipsoid, the pixels of polygons, and their statistics."""
