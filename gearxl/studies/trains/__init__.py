"""Trains of stages: read, rated and sized."""
