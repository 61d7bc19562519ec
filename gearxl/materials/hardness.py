"""A metal that is named with its hardness, such as "steel 240 HB"."""

import re

from gearxl.materials.rows import Material
from gearxl.reading.cells import NUM, GearError

_NAME = re.compile(
    r"\s*(\S.*?)[\s,;(@]+(?:(\d{2,3})\s*(?:HBW?|BHN)|(?:HBW?|BHN)\s*(\d{2,3}))\)?\s*", re.I
)
_STEELS = 100, 400  # HB
# ISO 6336-5, through-hardened steel of quality MQ: the highest hardness, then root and flank lines.
_CARBON, _ALLOY = (210, (0.24, 163), (0.925, 360)), (360, (0.425, 187), (1.313, 373))
_TENSILE_PER_HB = 3.3


def named_hardness(cell: object) -> tuple[str, float] | None:
    """The metal's name, and its Brinell hardness."""
    found = _NAME.fullmatch(cell) if isinstance(cell, str) and len(cell) < 80 else None
    return (found[1], float(found[2] or found[3])) if found else None


def hardened_to(name: str, base: Material, hardness: float) -> Material:
    """A steel is then through-hardened, with the limits of that hardness."""
    own: dict[str, float | str] = {"name": name, "base": base.name, "hardness": hardness}
    if base.properties.get("kind") != "metal":
        return Material(
            name, {}, GearError(f"only a metal takes a hardness; name {base.name} alone")
        )
    if "treatment" not in base.properties:
        return Material(name, own)
    if not _STEELS[0] <= hardness <= _STEELS[1]:
        mend = "give one in that range, or name a surface-hardened grade"
        fault = f"through-hardened steel has {_STEELS[0]} to {_STEELS[1]} HB; {mend}"
        return Material(name, {}, GearError(fault, NUM))
    highest, root, flank = _CARBON if hardness <= _CARBON[0] else _ALLOY
    tensile, charted = _TENSILE_PER_HB * hardness, min(hardness, highest)
    yielding, breaking = (
        float(base.properties.get(f"{n}_strength", 1)) for n in ("yield", "tensile")
    )
    own |= {
        "treatment": "through-hardened",
        "toughness": "tough",
        "root_limit": root[0] * charted + root[1],
        "flank_limit": flank[0] * charted + flank[1],
        "tensile_strength": tensile,
        "yield_strength": tensile * min(max(yielding / breaking, 0.5), 0.9),
        "estimated": "tensile_strength yield_strength",
    }
    return Material(name, own)
