"""Lazy quantities, checks and their findings. It knows no topic."""
