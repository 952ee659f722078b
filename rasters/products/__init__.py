"""Readers for satellite products as their providers deliver them."""
