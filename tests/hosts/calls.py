"""Calls of every worksheet function, made from the catalogue's examples."""

import datetime
from functools import cache
from unittest import mock

import pytest

from gearxl.functions.arguments import Call
from gearxl.functions.calling import call
from gearxl.functions.catalogue import EXAMPLE_DESIGN, FUNCTIONS
from gearxl.hosts.conversion import errors_as_text
from gearxl.reading.cells import CellError
from tests.books import make, recalculated
from tests.designs import as_cells

# Excel's own numbers, so that the add-in's tables are checked against something.
ERROR_NUMBERS = {"#NULL!": 2000, "#DIV/0!": 2007, "#VALUE!": 2015, "#REF!": 2023, "#NAME?": 2029}
ERROR_NUMBERS |= {"#NUM!": 2036, "#N/A": 2042, "#SPILL!": 2045, "#CALC!": 2050}
ERROR_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
SKIPPED = ...  # an argument left out between two commas
DATE = datetime.datetime(2024, 5, 1)
FOREIGN = "Сталь 45 · 日本 😀"
ODD = (None, True, FOREIGN, 2.5, CellError("#DIV/0!"))
DESIGN_CELLS = {
    f"{column}{row}": value
    for row, pair in enumerate(EXAMPLE_DESIGN, 1)
    for column, value in zip("AB", pair, strict=True)
}


@cache
def example(name):
    """The arguments with which its example calls the function."""
    with mock.patch.object(Call, "parse", wraps=Call.parse) as parse:
        recalculated(make(DESIGN_CELLS | {"Z1:Z1": FUNCTIONS[name].example}))
    return [list(c.args[1]) for c in parse.call_args_list if c.args[0].name == name][-1]


def variations(name, odd=ODD):
    """The example, and then each odd value in place of its first argument and of its last.

    With "explain", the answer quotes what arrived.
    """
    values = example(name)
    yield values
    for position in sorted({0, len(values) - 1}) if values else ():
        for value in odd:
            changed = [*values[:position], value, *values[position + 1 :]]
            yield [*changed, "explain", True]
        yield [*values[:position], CellError("#N/A"), *values[position + 1 :]]
    if FUNCTIONS[name].per_design:
        yield [*values, "z1", [[20.0], [2.5], [CellError("#REF!")], [None], [FOREIGN], [False]]]
        yield [*values, "tip_rounding", SKIPPED, "x1", None, "x2", 0]
        yield [*values, "wheel", [["PA6", "?"]]]


def shown(value):
    """As a sheet shows it: a table of cells."""
    rows = value if isinstance(value, list) else [[value]]
    return [["" if cell is None else cell for cell in row] for row in rows]


def direct(name, values):
    """A cell's date comes as its number. One from VBA code must not pass for one."""
    plain = [None if v is SKIPPED else str(v) if v is DATE else v for v in values]
    return call(name, as_cells(plain)).value


def assert_as_direct(name, values, result):
    """To the last bit, as both run on one machine. An array's long texts are made to fit."""
    expected = direct(name, values)
    rows = shown(expected)
    if isinstance(expected, list):
        fitting = errors_as_text(rows, through_vba=True)
        rows = [
            [f if isinstance(c, str) and len(c) > 200 else c for c, f in zip(*both, strict=True)]
            for both in zip(rows, fitting, strict=True)
        ]
    assert shown(result) == rows, values
    truths = [[isinstance(c, bool) for c in row] for row in rows]
    assert [[isinstance(c, bool) for c in row] for row in shown(result)] == truths


every_function = pytest.mark.parametrize("name", FUNCTIONS)
