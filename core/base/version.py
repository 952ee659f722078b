"""The plugin's version, for code that is installed without metadata.txt."""

VERSION = "1.1.0"
