"""The dialog, its preview and its widgets."""
