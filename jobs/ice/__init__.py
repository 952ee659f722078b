"""The daily sea-ice bulletin."""
