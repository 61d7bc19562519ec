"""Ratings of metal gears after ISO 6336, as read from open implementations and worked examples.

Torque (N·m) and speed (rpm) are gear 1's, and deviations are in µm. `hardened` marks the gears
whose surface is hardened. Clauses have the 2006 edition's numbers. No conformity is claimed.
"""
