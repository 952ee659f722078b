"""Telling ground that has changed from cloud and shadow, by its edges, texture and spectrum."""
