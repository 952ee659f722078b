"""Getting an image or its references from a catalogue."""
