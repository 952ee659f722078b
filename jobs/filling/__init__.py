"""Restoring hidden ground from other dates: opening them, and writing the result."""
