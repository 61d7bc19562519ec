"""The gears and their load."""
