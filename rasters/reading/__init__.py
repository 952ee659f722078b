"""Opening a raster, and telling its bands, units, gaps and mask codes."""
