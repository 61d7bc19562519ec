"""Families of polymers, whose wear stands in for that of a material without data."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.materials.columns import PROPERTIES
from gearxl.materials.rows import shipped


def family_of(properties: Mapping[str, float | str]) -> str:
    """For a polymer that names none."""
    structure, form = properties.get("structure", "amorphous"), properties.get("form", "solid")
    return str({"solid": structure, "printed": f"{structure} filament"}.get(str(form), form))


@cache
def _factors(column: str) -> Floats:
    by_name = {row["family"]: float(row[column]) for row in shipped("families.csv")}
    return np.array([*(by_name[name] for name in PROPERTIES["family"].choices), np.nan])


def family_factors(families: Floats, column: str) -> Floats:
    """The wear factors "on_metal" and "on_polymer" are for design, beside the "expected" one."""
    return _factors(column)[np.nan_to_num(families, nan=-1).astype(np.intp)]
