"""Masks: their codes, and how to clean and score them."""
