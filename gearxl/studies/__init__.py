"""Many evaluations for one answer."""
