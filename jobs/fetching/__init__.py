"""Getting imagery from a catalogue: a period, the references of an image, or one clean picture."""
