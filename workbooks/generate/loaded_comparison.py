"""The loaded mesh beside the other methods, and beside measured wear. Nothing is tuned to agree."""

import math
from collections.abc import Iterator
from typing import Any

import gearxl
from gearxl.functions.catalogue import EXAMPLE_DESIGN
from gearxl.functions.reference import markdown_table

_PAIR = {str(name): value for name, value in EXAMPLE_DESIGN}
_METHODS = {
    "simplified": {"method": "simplified"},
    "block": {"method": "block"},
    "simplified, `lines`": {"method": "simplified", "load_model": "lines"},
    "vdi": {"method": "vdi"},
    "loaded": {"method": "loaded"},
}
_HELIX_ANGLES = (0, 10, 20)

# Hriberšek et al. 2024 (PMC11269922, under an expression of concern), read at second hand.


def _shown(value: float) -> str:
    """Three digits: the solver's own noise is a millionth of the last."""
    return "–" if math.isnan(value) else f"{float(f'{value:.3g}'):,.10g}"


def _value(output: str, design: dict[str, Any]) -> float:
    return float(gearxl.evaluate(design, output)[output].iloc[0])


def _by_method(output: str, wheel: str) -> Iterator[list[str]]:
    for angle in _HELIX_ANGLES:
        design = _PAIR | {"wheel": wheel, "helix_angle": angle}
        values = (_value(output, design | method) for method in _METHODS.values())
        yield [wheel, f"{angle}°", *map(_shown, values)]


def section() -> str:
    header = ("Wheel", "Helix angle", *_METHODS)
    lives = [*_by_method("life", "PA6"), *_by_method("life", "POM")]
    return "\n\n".join(
        [
            "The example pair (20/60 teeth, module 4, 50 mm wide, steel pinion, 4 N·m × 1.2, "
            "700 rpm). PA6 has the papers' constants, and POM the guideline's wear factor. A dash "
            "is a method for which the material has no data. Wear life, in hours:",
            markdown_table(header, lives).strip(),
            "Peak pressure of the new teeth, in MPa. The loaded mesh's is at a tip's corner:",
            markdown_table(header, _by_method("pmax", "PA6")).strip(),
        ]
    )
