"""GDAL: opening files, naming bands, aligning grids, reading and writing in blocks."""
