"""Finding the shadows of one date's clouds."""
