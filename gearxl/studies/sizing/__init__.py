"""The smallest gears that meet a requirement."""
