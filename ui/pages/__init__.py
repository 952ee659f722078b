"""The dialog's steps, one page for each."""
