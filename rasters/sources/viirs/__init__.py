"""VIIRS Level-1B, as NASA's VIIRS Level-1B Product User Guide lays it out."""
