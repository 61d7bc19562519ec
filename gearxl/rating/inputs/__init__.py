"""What a design is, and how it is read."""
