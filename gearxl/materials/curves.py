"""Fatigue curves as data: the guideline's equations, and users' points."""

from collections import defaultdict
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gearxl.core import meter
from gearxl.core.fatigue import Curve, Equation, Points
from gearxl.materials.rows import material_key, shipped
from gearxl.reading.blocks import Table, read_table
from gearxl.reading.cells import GearError, Rows, is_blank, quoted
from gearxl.reading.fields import Field
from gearxl.reading.headers import Vocabulary

LUBRICANTS = ("grease", "oil")
Curves = dict[tuple[str, str], Curve]  # by a material's key, and "root" or a lubricant

# fmt: off
POINT_COLUMNS = Vocabulary([
    Field("material", "Material", text=True, aliases="name material_name", blank="required"),
    Field("curve", "Curve", choices=("root", "flank"), aliases="kind type", blank="root"),
    Field("temperature", "Temperature", "°C", -100, 400, aliases="temp temperature_c", blank="23"),
    Field("cycles", "Load cycles", "cycles", 1, 1e12, aliases="n", blank="required",
          thousands=True),
    Field("strength", "Fatigue strength", "MPa", 0.01, 5000, aliases="stress value sigma",
          blank="required", help="σ_FlimN or σ_HlimN: what is survived, not what breaks."),
    Field("lubrication", "Lubrication", choices=("dry", *LUBRICANTS), aliases="lubricant",
          blank="any", help="Of a flank curve. Dry flanks are judged by wear instead."),
], "curve column")
# fmt: on
_ROOM = 23.0


class _Point(NamedTuple):
    """None stands for a blank."""

    material: object
    curve: str | None
    temperature: float | None
    cycles: float
    strength: float
    lubrication: str | None


@cache
def shipped_curves() -> Curves:
    return {
        (material_key(row["material"]), row["curve"]): Equation(*(float(row[t]) for t in "abpcdqk"))
        for row in shipped("equations.csv")
    }


def read_curves(block: Rows, semicolons: bool = False) -> dict[tuple[str, str], Curve]:
    """By a material's name as typed, and "root" or a lubricant."""
    try:
        return {place: _curve(place[0], p) for place, p in _points(block, semicolons).items()}
    except GearError as error:
        raise GearError(f"in the curve table, {error}", error.code) from None


def _points(block: Rows, semicolons: bool) -> dict[tuple[str, str], list[list[float]]]:
    table = read_table(block, POINT_COLUMNS, semicolons=semicolons)
    for name in ("material", "cycles", "strength"):
        if name not in table.columns:
            raise GearError(f'there is no column "{name}"; add one')
    meter.count_each(len(table.rows), 100)
    points, spellings = defaultdict(list), dict[str, str]()
    above: _Point | None = None
    for row in range(len(table.rows)):
        point = _point(table, row)
        if above and material_key(above.material) == material_key(point.material):
            _refuse_implied(point, above, row)
        name = spellings.setdefault(material_key(point.material), quoted(point.material))
        lubricants = (point.lubrication,) if point.lubrication else LUBRICANTS
        temperature = _ROOM if point.temperature is None else point.temperature
        for kind in lubricants if point.curve == "flank" else ("root",):
            points[name.strip('"'), kind].append([temperature, point.cycles, point.strength])
        above = point
    return points


def _point(table: Table, row: int) -> _Point:
    read: dict[str, Any] = dict.fromkeys(POINT_COLUMNS.fields)
    for name, column in table.columns.items():
        field, cell = POINT_COLUMNS[name], column.cells[row]
        if is_blank(cell):
            if field.blank == "required":
                raise GearError(f"point {row + 1} has no {name}; fill it in")
            continue
        try:
            value = field.choice(cell) if field.choices else cell
            read[name] = column.number(field, row) if field.numeric else value
        except GearError as error:
            raise GearError(f"point {row + 1}: {error}", error.code) from None
    if (read["curve"], read["lubrication"]) == ("flank", "dry"):
        raise GearError(f"point {row + 1} is for a dry flank, which wear judges; remove it")
    return _Point(**read)


def _refuse_implied(point: _Point, above: _Point, row: int) -> None:
    """People write a value once for a group of rows, and merged cells are saved in the same way."""
    defaults: dict[str, object] = {"curve": "root", "temperature": _ROOM}
    if point.curve == above.curve == "flank":
        defaults["lubrication"] = None
    for name, default in defaults.items():
        if getattr(point, name) is None and (value := getattr(above, name)) not in (None, default):
            raise GearError(
                f"point {row + 1} has no {name}, which may mean {quoted(value)} as above it, or "
                f"{POINT_COLUMNS[name].blank}; fill it in"
            )


def _curve(material: str, points: list[list[float]]) -> Points:
    temperature, cycles, strength = np.unique(points, axis=0).T
    levels, starts = np.unique(temperature, return_index=True)
    lines = list(zip(np.split(cycles, starts[1:]), np.split(strength, starts[1:]), strict=True))
    for level, (counts, strengths) in zip(levels, lines, strict=True):
        if (np.diff(counts) == 0).any() or (np.diff(strengths) > 0).any():
            raise GearError(
                f"the strength of {material} at {level:g} °C rises with the cycles, or has two "
                "values for one count; mend those points"
            )
    return Points(levels, lines)
