"""From bytes to arrays: GDAL's rasters, HDF4, netCDF cubes and archives."""
