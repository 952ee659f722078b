"""Co-registration of dates whose ground lies a few pixels apart."""
