"""The template after an edit, what it shows, and the calls that the edit causes."""

from functools import cache
from unittest import mock

from lxml import etree

from gearxl.functions.arguments import Call
from gearxl.reading.cells import CellError
from gearxl.recalc.overrides import parse_settings
from gearxl.recalc.refresh import Recalculation
from gearxl.template.workbook import build
from gearxl.xlsx.names import plain_area
from gearxl.xlsx.package import Package
from tests.books import hidden_columns, parts, values

blank = cache(build)


@cache
def formulas():
    return values(blank(), formulas=True)


@cache
def edited(*flags):
    """The recalculation, and each call that takes a design range."""
    with mock.patch.object(Call, "parse", wraps=Call.parse) as parse:
        done = Recalculation(Package(blank(), "the template"), parse_settings(flags))
    calls = [(c.args[0].name, c.args[1]) for c in parse.call_args_list]
    return done, [(name, values) for name, values in calls if values and type(values[0]) is list]


def caused(*flags):
    """The calls whose arguments the edit changes."""
    before = edited()[1]
    return [call for call in edited(*flags)[1] if call not in before]


def errors(done):
    """The error values in view, and the cells that a command would report."""
    cells = [cell for each in done.book.sheets for row in rows(done, each.name) for cell in row]
    shown = [cell for cell in cells if isinstance(cell, CellError)]
    return shown + done.outcome.errors + done.outcome.stuck


def ranking(done):
    return [row for row in rows(done, "Compare") if isinstance(row[0], float)]


def text(done, sheet):
    return "\n".join(cell for row in rows(done, sheet) for cell in row if isinstance(cell, str))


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


def charts():
    found = [xml for name, xml in parts(blank()).items() if name.startswith("xl/charts/chart")]
    assert len(found) > 10
    return list(map(etree.fromstring, found))


def series(done, chart):
    """The sheet, the column and the cells of each range of numbers."""
    for reference in chart.iterfind(".//{*}numRef/{*}f"):
        sheet, area = plain_area(done.book, reference.text)
        yield sheet.name, area.left, [sheet.values.get(at) for at in area.positions()]


def plotted(done, sheet):
    """The points of each curve on the sheet, less its gaps."""
    ranges = [own for chart in charts() for on, _, own in series(done, chart) if on == sheet]
    curves = (zip(x, y, strict=True) for x, y in zip(ranges[::2], ranges[1::2], strict=True))
    return [[point for point in curve if isinstance(point[1], float)] for curve in curves]
