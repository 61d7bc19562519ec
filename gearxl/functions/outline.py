"""GEAR_OUTLINE."""

from gearxl.drawings.outline import teeth_in_mesh
from gearxl.functions.arguments import Answer, Call
from gearxl.reading.cells import Cell, CellError

HEADER = [f"{age}{axis}{gear} [mm]" for age in ("", "worn_") for gear in (1, 2) for axis in "xy"]


def outline(call: Call) -> Answer:
    found = teeth_in_mesh(call.design())
    curves = found.new + ([] if isinstance(found.worn, CellError) else found.worn)
    columns: list[list[Cell]] = [
        part.tolist() for points in curves for part in (points.real, points.imag)
    ]
    if isinstance(found.worn, CellError):
        columns += [[found.worn] * found.new[0].size] * 4
    return Answer([[*HEADER], *map(list, zip(*columns, strict=True))], found.warnings)
