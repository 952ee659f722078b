"""The live picture on the map, and the pixel inspector."""
