"""Many dates of one place: screening them together, and making a mosaic of them."""
