"""The block runner and the safe write."""
