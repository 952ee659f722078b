"""The open scene that every method reads, whether it is in files or in memory."""
