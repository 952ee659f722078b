"""What acts on the map: tools to correct a mask, and to compare a result with its source."""
