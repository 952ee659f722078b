"""HTTP: requests that are tried again, and files that are read by the range."""
