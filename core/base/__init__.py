"""What every method stands on: errors, feedback, settings and translated text."""
