"""Excel's behaviour, where the engine's differs."""

import math
import operator
from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np

from gearxl.design import units
from gearxl.design.cells import NA, NUM, VALUE, Cell, CellError
from gearxl.functions.arguments import Value, as_grid, broadcast, flat, fold, shape_of, spread
from gearxl.workbook.formula import Incalculable
from gearxl.workbook.number_text import formatted, general

REPLACED = ("TEXT", "CONVERT", "MINVERSE", "MDETERM", "MMULT")

_TESTS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, ">": operator.gt}
_TESTS |= {"<=": operator.le, ">=": operator.ge}
_RANKS = {float: 0, str: 1, bool: 2}

_INCH = units.INCH / 1000
# Each measure: Excel's units that take a metric prefix, and those that do not, in SI units.
_MEASURES: list[tuple[dict[str, float], dict[str, float]]] = [
    ({"m": 1}, {"in": _INCH, "ft": 12 * _INCH, "yd": 36 * _INCH, "mi": 63360 * _INCH}),
    ({"g": 1e-3}, {"lbm": 0.45359237, "ozm": 0.45359237 / 16}),
    (
        {"sec": 1, "s": 1},
        {"mn": 60, "min": 60, "hr": 3600, "day": 86400, "d": 86400, "yr": 31557600},
    ),
    ({"Pa": 1, "p": 1, "atm": 101325, "at": 101325}, {"psi": 1e6 * units.PSI}),
    ({"N": 1, "dyn": 1e-5}, {"lbf": units.POUND_FORCE}),
    ({"J": 1, "Wh": 3600, "wh": 3600}, {"flb": 12 * _INCH * units.POUND_FORCE}),
    (
        {"W": 1, "w": 1},
        {"HP": 1e3 * units.HORSEPOWER, "h": 1e3 * units.HORSEPOWER, "PS": 735.49875},
    ),
    ({"m/s": 1, "m/h": 1 / 3600}, {"mph": 0.44704}),
]
_PREFIXES = {
    "": 1,
    "G": 1e9,
    "M": 1e6,
    "k": 1e3,
    "h": 1e2,
    "d": 0.1,
    "c": 0.01,
    "m": 1e-3,
    "u": 1e-6,
}
_SIZES = [
    {p + name: factor * size for name, size in metric.items() for p, factor in _PREFIXES.items()}
    | other
    for metric, other in _MEASURES
]
_DEGREES = {"C": "C", "cel": "C", "F": "F", "fah": "F", "K": "K", "kel": "K"}


def _cell_by_cell(function: Callable[..., Cell], *values: Value) -> Value:
    def one(*cells: Cell) -> Cell:
        error = next((cell for cell in cells if isinstance(cell, CellError)), None)
        return error or function(*cells)

    if not any(isinstance(value, list) for value in values):
        return one(*values)  # type: ignore[arg-type]
    shape = broadcast(map(shape_of, values))
    columns = [spread(flat(value), shape_of(value), shape) for value in values]
    return fold([one(*cells) for cells in zip(*columns, strict=True)], shape)


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return general(cell)
    return str(cell).upper() if isinstance(cell, bool) else str(cell or "")


def _compare(symbol: str, left: Any, right: Any) -> bool:
    """Numbers count to 15 digits and rank below text. A blank is the other side's zero."""
    if left is None:
        left = 0.0 if right is None else type(right)()
    right = type(left)() if right is None else right
    if type(left) is not type(right):
        left, right = _RANKS[type(left)], _RANKS[type(right)]
    elif isinstance(left, str):
        left, right = left.lower(), right.lower()
    elif left != right and math.isclose(left, right, rel_tol=1e-13):
        left, right = float(f"{left:.15g}"), float(f"{right:.15g}")
    return _TESTS[symbol](left, right)


def _snap(result: Value, last_term: Value) -> Value:
    if isinstance(result, float) and isinstance(last_term, float):
        return 0.0 if abs(result) < 2**-50 * abs(last_term) else result
    return flat(result)[0]


def _text_function(epoch: datetime, cell: Cell, pattern: Cell) -> Cell:
    if isinstance(cell, bool) or (isinstance(cell, str) and not any(map(str.isdigit, cell))):
        return _text(cell)
    try:
        return formatted(float(cell or 0), _text(pattern), epoch)  # type: ignore[arg-type]
    except ValueError:
        raise Incalculable("TEXT of a text with digits is not supported") from None


def _convert(number: Cell, source: Cell, target: Cell) -> Cell:
    if isinstance(number, str):
        raise Incalculable("CONVERT of a text is not supported")
    if isinstance(number, bool | CellError):
        return CellError(VALUE)
    value, source, target = number or 0.0, str(source), str(target)
    if source in _DEGREES and target in _DEGREES:
        one, other = (
            units.find_unit(_DEGREES[name], "°C") or units.OURS for name in (source, target)
        )
        return (value * one.scale + one.offset - other.offset) / other.scale
    for sizes in _SIZES:
        if source in sizes and target in sizes:
            return value * sizes[source] / sizes[target]
    if all(any(name in sizes for sizes in _SIZES) for name in (source, target)):
        return CellError(NA)
    raise Incalculable(f"CONVERT from {source[:20]} to {target[:20]} is not supported")


def _matrix_function(operation: Callable[..., Any], *matrices: Value) -> Value:
    cells = [cell for matrix in matrices for cell in flat(matrix)]
    if error := next((cell for cell in cells if isinstance(cell, CellError)), None):
        return error
    fits = shape_of(matrices[0])[1] == shape_of(matrices[-1])[0] if matrices else False
    if not fits or not all(isinstance(cell, float) for cell in cells):
        return CellError(VALUE)
    try:
        with np.errstate(all="ignore"):
            result = operation(*(np.array(as_grid(matrix)) for matrix in matrices))
    except np.linalg.LinAlgError:
        return CellError(NUM)
    return result.tolist() if np.isfinite(result).all() else CellError(NUM)


def mended_functions(epoch: datetime) -> dict[str, Callable[..., Value]]:
    return {
        "GX_TEXT": partial(_cell_by_cell, _text),
        "GX_COMPARE": partial(_cell_by_cell, _compare),
        "GX_SNAP": _snap,
        "GX_TEXT_AS_EXCEL": partial(_cell_by_cell, partial(_text_function, epoch)),
        "GX_CONVERT_AS_EXCEL": partial(_cell_by_cell, _convert),
        "GX_MINVERSE_AS_EXCEL": partial(_matrix_function, np.linalg.inv),
        "GX_MDETERM_AS_EXCEL": partial(_matrix_function, np.linalg.det),
        "GX_MMULT_AS_EXCEL": partial(_matrix_function, lambda left, right: left @ right),
    }
