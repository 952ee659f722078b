"""The three papers' methods, exactly: HSV, T1-T10, grey levels and α."""
