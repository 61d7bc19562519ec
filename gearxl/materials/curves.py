"""Fatigue curves as data: the guideline's equations, and users' points."""

from collections import defaultdict
from dataclasses import dataclass, field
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

LUBRICATIONS = ("dry", "grease", "oil")  # each better than the last
Curves = dict[tuple[str, str], Curve]  # by a material's name, and a kind such as "flank oil"
_DESIGN_SHARE = 0.4  # of a median curve, where that is all that is given

# fmt: off
POINT_COLUMNS = Vocabulary([
    Field("material", "Material", text=True, aliases="name material_name", blank="required"),
    Field("curve", "Curve", choices=("root", "flank"), aliases="kind type", blank="root"),
    Field("temperature", "Temperature", "°C", -100, 400, aliases="temp temperature_c", blank="23"),
    Field("cycles", "Load cycles", "cycles", 1, 1e12, aliases="n", blank="required",
          thousands=True),
    Field("strength", "Fatigue strength", "MPa", 0.01, 5000, aliases="stress value sigma",
          blank="required", help="σ_FlimN or σ_HlimN: what is survived, not what breaks."),
    Field("lubrication", "Lubrication", choices=LUBRICATIONS, aliases="lubricant", blank="any",
          help="Of a flank curve, as dry flanks are judged by wear instead. A root curve with a "
               "basis holds only for this lubrication and better ones."),
    Field("basis", "Basis", choices=("design", "median"), blank="design", newer=True,
          synonyms=(("expected", "median"),),
          help="A median root curve is the stress under load that breaks half of the gears. It "
               "gives the expected life."),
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
    basis: str | None


@dataclass(frozen=True)
class CurveTable:
    """`faults` are by material. `doubts` are about points that belong to none."""

    curves: Curves = field(default_factory=dict)
    faults: dict[str, GearError] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


@cache
def shipped_curves() -> Curves:
    return {
        (row["material"], kind): Equation(*(float(row[term]) for term in "abpcdqk"))
        for row in shipped("equations.csv")
        for kind in (_of_root("root") if row["curve"] == "root" else [f"flank {row['curve']}"])
    }


def _of_root(place: str, least: str = "dry") -> list[str]:
    return [f"{place} {each}" for each in LUBRICATIONS[LUBRICATIONS.index(least) :]]


def read_curves(block: Rows, semicolons: bool = False) -> CurveTable:
    try:
        table = read_table(block, POINT_COLUMNS, semicolons=semicolons)
        for name in ("material", "cycles", "strength"):
            if name not in table.columns:
                raise GearError(f'there is no column "{name}"; add one')
    except GearError as error:
        raise GearError(f"in the curve table, {error}", error.code) from None
    read = CurveTable()
    points = _points(table, read)
    # A curve for a better lubricant comes later, and takes the place of a worse one's.
    for name, place, lubrication in sorted(points, key=lambda at: LUBRICATIONS.index(at[2])):
        try:
            curve = _curve(name, points[name, place, lubrication], place == "median root")
        except GearError as error:
            read.faults.setdefault(name, error)
            continue
        kinds = [f"flank {lubrication}"] if place == "flank" else _of_root(place, lubrication)
        read.curves.update({(name, kind): curve for kind in kinds})
    for (name, kind), median in list(read.curves.items()):
        if isinstance(median, Points) and median.rising:
            lines = [(cycles, _DESIGN_SHARE * strengths) for cycles, strengths in median.lines]
            read.curves.setdefault(
                (name, kind.removeprefix("median ")), Points(median.levels, lines)
            )
    return read


def _points(table: Table, read: CurveTable) -> dict[tuple[str, str, str], list[list[float]]]:
    meter.count_each(len(table.rows), 100)
    points, spellings = defaultdict(list), dict[str, str]()
    above: _Point | None = None
    name = ""
    for row, cell in enumerate(table.columns["material"].cells):
        if not is_blank(cell):  # otherwise it is probably of the material above
            name = spellings.setdefault(material_key(cell), quoted(cell).strip('"'))
        try:
            point = _point(table, row)
            if above and material_key(above.material) == material_key(point.material):
                _refuse_implied(point, above, row)
        except GearError as error:
            if name:
                read.faults.setdefault(name, error)
            else:
                read.doubts[:] = [f"in the curve table, {error}"]
            continue
        temperature = _ROOM if point.temperature is None else point.temperature
        for place, lubrication in _served(point):
            points[name, place, lubrication].append([temperature, point.cycles, point.strength])
        above = point
    return points


def _served(point: _Point) -> list[tuple[str, str]]:
    if point.curve == "flank":
        return [("flank", each) for each in LUBRICATIONS[1:] if point.lubrication in (None, each)]
    place = "median root" if point.basis == "median" else "root"
    return [(place, (point.basis and point.lubrication) or "dry")]


def _point(table: Table, row: int) -> _Point:
    read: dict[str, Any] = dict.fromkeys(POINT_COLUMNS.fields)
    for name, column in table.columns.items():
        own, cell = POINT_COLUMNS[name], column.cells[row]
        if is_blank(cell):
            if own.blank == "required":
                raise GearError(f"point {row + 1} has no {name}; fill it in")
            continue
        try:
            value = own.choice(cell) if own.choices else cell
            read[name] = column.number(own, row) if own.numeric else value
        except GearError as error:
            if not own.newer:  # an older table may have a column of that name for its own ends
                raise GearError(f"point {row + 1}: {error}", error.code) from None
    if (read["curve"], read["lubrication"]) == ("flank", "dry"):
        raise GearError(f"point {row + 1} is for a dry flank, which wear judges; remove it")
    if (read["curve"], read["basis"]) == ("flank", "median"):
        raise GearError(f"point {row + 1} is a flank's median, but only roots have one; remove it")
    return _Point(**read)


def _refuse_implied(point: _Point, above: _Point, row: int) -> None:
    """People write a value once for a group of rows, and merged cells are saved in the same way."""
    defaults: dict[str, object] = {"curve": "root", "temperature": _ROOM}
    if above.basis == "median" and point.curve != "flank":
        defaults["basis"] = None
    if point.curve == above.curve == "flank":
        defaults["lubrication"] = None
    for name, default in defaults.items():
        if getattr(point, name) is None and (value := getattr(above, name)) not in (None, default):
            raise GearError(
                f"point {row + 1} has no {name}, which may mean {quoted(value)} as above it, or "
                f"{POINT_COLUMNS[name].blank}; fill it in"
            )


def _curve(material: str, points: list[list[float]], median: bool) -> Points:
    temperature, cycles, strength = np.unique(points, axis=0).T
    levels, starts = np.unique(temperature, return_index=True)
    lines = list(zip(np.split(cycles, starts[1:]), np.split(strength, starts[1:]), strict=True))
    for level, (counts, strengths) in zip(levels, lines, strict=True):
        if (np.diff(counts) == 0).any() or (np.diff(strengths) > 0).any():
            raise GearError(
                f"the strength of {material} at {level:g} °C rises with the cycles, or has two "
                "values for one count; mend those points"
            )
    return Points(levels, lines, rising=median)
