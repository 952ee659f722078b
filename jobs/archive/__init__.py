"""Working through a folder of scenes."""
