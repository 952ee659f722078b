"""Facts and physics of the sensors: bands, radiometry, the sun and swath geometry."""
