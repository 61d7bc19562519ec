"""A module for each topic on which a pair is rated."""
