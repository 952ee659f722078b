"""Making a mask from an image, by each method."""
