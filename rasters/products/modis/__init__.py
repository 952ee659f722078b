"""MODIS's files: HDF4, swaths and grids."""
