"""Using a mask that exists: cleaning, applying and scoring it."""
