"""MODIS's products: Level-1B, the cloud mask and surface reflectance."""
