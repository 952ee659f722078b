"""Controls that the pages and the dialog are built from."""
