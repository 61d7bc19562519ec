"""The mechanics, in NumPy alone. Lengths are in mm, forces in N, stresses in MPa."""
