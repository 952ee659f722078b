"""The automatic cloud detector, and fitting thresholds to labelled ground."""
