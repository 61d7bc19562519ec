"""Trains of stages: read and rated."""
