"""What a user handed in: many dates, and shapes."""
