"""Lining up dates whose ground lies a few pixels apart."""
