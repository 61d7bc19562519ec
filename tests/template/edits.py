"""The template after an edit, and the calls that the edit causes."""

from functools import cache
from unittest import mock

from gearxl.functions.arguments import Call
from gearxl.recalc.overrides import parse_settings
from gearxl.recalc.refresh import Recalculation
from gearxl.template.workbook import build
from gearxl.xlsx.package import Package
from tests.books import hidden_columns, values

blank = cache(build)


@cache
def formulas():
    return values(blank(), formulas=True)


@cache
def edited(*flags):
    """The recalculation, and each call that takes the Design sheet's pair."""
    with mock.patch.object(Call, "parse", wraps=Call.parse) as parse:
        done = Recalculation(Package(blank(), "the template"), parse_settings(flags))
    calls = [(c.args[0].name, c.args[1]) for c in parse.call_args_list]
    own = [(name, v) for name, v in calls if v and isinstance(v[0], list)]
    return done, [(name, values) for name, values in own if name != "GEAR_PLANETARY"]


def rows(done, sheet):
    """Each row's cells that are neither empty nor hidden."""
    found, hidden = {}, hidden_columns(formulas()[sheet])
    for (row, column), cell in sorted(done.book.sheet(sheet).values.items()):
        if cell not in (None, "") and column not in hidden:
            found.setdefault(row, []).append(cell)
    return list(found.values())


def after(done, sheet, label, count=1):
    """The cells that follow the last such label."""
    row = [row for row in rows(done, sheet) if label in row][-1]
    cells = row[row.index(label) + 1 :][:count]
    return cells[0] if count == 1 else cells
