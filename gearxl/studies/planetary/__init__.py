"""Planetary stages."""
