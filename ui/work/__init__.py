"""The user's work in the project: opened files, corrections, results and choices."""
