"""A formula's arrays as the arguments of a GEAR_ function, without the emptiness of large ones."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from gearxl.formulas import effort
from gearxl.formulas.arrays import Array
from gearxl.functions.arguments import CURVES, MATERIALS, Function
from gearxl.reading.cells import GearError, Grid
from gearxl.reading.grids import Value
from gearxl.reading.labelled_values import read_design_range

_LARGE = 100_000  # cells
_STEPS_A_CELL, _STEPS_A_ROW = 3, 10


def as_arguments(function: Function, operands: Sequence[Any]) -> list[Value]:
    return [
        _grid(_filled_part(function, operands, position)) if isinstance(each, Array) else each
        for position, each in enumerate(operands)
    ]


def _grid(array: Array) -> Grid:
    effort.refuse_too_large(array.size)
    effort.spend(_STEPS_A_CELL * array.size + _STEPS_A_ROW * array.rows)
    return array.grid()


def _filled_part(function: Function, operands: Sequence[Any], position: int) -> Array:
    """It ends with its last filled cell. In a table, each run of empty rows or columns is one."""
    array: Array = operands[position]
    if array.size <= _LARGE or array.places is None or array.rest not in (None, ""):
        return array
    rows, columns = zip(*(divmod(p, array.columns) for p in array.places or [0]), strict=True)
    name = _name_at(function, operands, position)
    if name in ("design", "duty", "tests", "stages", MATERIALS.name, CURVES.name):
        columns = _closed_up(columns)
        table = _moved(array, _closed_up(rows), columns)
        if name != "design" or not _holds_many(function, table):
            return table
    return _moved(array, rows, columns)


def _name_at(function: Function, operands: Sequence[Any], position: int) -> str:
    if position < function.positional(operands):
        return function.arguments[position].name
    heading = function.pair_names.find(operands[position - 1])
    return heading.field.name if heading else ""


def _holds_many(function: Function, design: Array) -> bool:
    """Then each row has its result beside it, so none may move."""
    with suppress(GearError):
        return read_design_range(_grid(design), function.design_names)[1] > 1
    return False


def _closed_up(numbers: Sequence[int]) -> tuple[int, ...]:
    moved = {-1: -1}
    last = -1
    for number in sorted(set(numbers)):
        moved[number], last = moved[last] + min(number - last, 2), number
    return tuple(moved[number] for number in numbers)


def _moved(array: Array, rows: Sequence[int], columns: Sequence[int]) -> Array:
    effort.spend(_STEPS_A_CELL * len(array.cells))
    width = max(columns) + 1
    places = [row * width + column for row, column in zip(rows, columns, strict=True)]
    return Array(max(rows) + 1, width, array.cells, places[: len(array.cells)], array.rest)
