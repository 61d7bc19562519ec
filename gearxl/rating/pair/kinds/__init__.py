"""A module for each kind of gearing."""
