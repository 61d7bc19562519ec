"""The GEAR_ functions, each declared once, knowing no host."""
