"""Reading HDF4's scientific data sets, since not every QGIS can.

The layouts are those of the HDF Specification and Developer's Guide. The bytes are not trusted.
"""
