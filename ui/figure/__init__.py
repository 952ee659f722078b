"""A print layout of before and after."""
