"""The plugin's version, for code that is installed without metadata.txt."""

VERSION = "1.3.0"
