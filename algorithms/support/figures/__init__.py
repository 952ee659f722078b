"""Figures and exports, which QGIS itself draws."""
