"""The science: arrays in, arrays out. Nothing here knows of files, GDAL or Qt."""
