"""Two metal gears, as the standards rate them. No conformity is claimed."""
