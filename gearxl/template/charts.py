"""Native charts, which follow their cells in any spreadsheet program."""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import AxDataSource, NumData, NumRef, StrData, StrRef
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties
from openpyxl.drawing.xdr import XDRPositiveSize2D

from gearxl.template.page import Page
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area, cell_name, column_letters

_COLORS = (style.BLUE, style.ORANGE, "548235", "7F7F7F")
_POINT = 12_700  # in the file's unit of length
_LEGEND_POINTS = 16

# For each series' name, the formulas of x and y.
Plotted = Mapping[str, Sequence[tuple[str, str]]]


def _small() -> Any:
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=CharacterProperties(sz=800)))])


def _line(color: str, points: float = 0.75) -> Any:
    return GraphicalProperties(ln=LineProperties(solidFill=color, w=int(points * _POINT)))


def _cells(sheet: Any, area: Area) -> Any:
    return Reference(sheet, area.left, area.top, area.right, area.bottom)


def _curve(x: Any, y: Any, color: str, points: float) -> Any:
    """With empty caches, which calculating the workbook fills."""
    curve = Series(y, x)
    curve.xVal.numRef, curve.yVal.numRef = (NumRef(str(cells), NumData()) for cells in (x, y))
    curve.graphicalProperties = _line(color, points)
    curve.smooth, curve.marker.symbol = False, "none"
    return curve


def _bars(x: Any, y: Any, color: str) -> Any:
    bars = Series(y)
    bars.cat = AxDataSource(strRef=StrRef(str(x), strCache=StrData()))
    bars.val.numRef.numCache = NumData()
    bars.graphicalProperties.solidFill = color
    return bars


def _hidden(page: Page, number: int) -> int:
    """The column that lies so many to the right of those in view."""
    columns = page.sheet.column_dimensions
    shown = sum(not each.hidden for each in columns.values())
    for hidden in range(shown + 1, shown + number + 1):
        columns[column_letters(hidden)].hidden = True
    return shown + number


def _with_gaps(page: Page, cells: Area) -> Area:
    """A column's copy in a hidden one, with #N/A for what is no number: Excel plots text as 0."""
    column = _hidden(page, cells.left)
    copy = cells._replace(left=column, right=column)
    for row in range(cells.top, cells.bottom + 1):
        cell = cell_name((row, cells.left))
        page.sheet.cell(row, copy.left, f"=IF(ISNUMBER({cell}),{cell},NA())")
    return copy


def _legend_below(drawn: Any) -> None:
    # Left out, overlay is read as true, and the legend lies on the axis' labels.
    drawn.legend.position, drawn.legend.txPr, drawn.legend.overlay = "b", _small(), False


def chart(
    page: Page,
    place: Area,
    titles: tuple[str, str],
    x: Area,
    columns: Sequence[int],
    bars: bool = False,
) -> None:
    """`titles` are the chart's and x's. `columns` lie beside `x`, and their headers name them."""
    drawn = BarChart() if bars else ScatterChart(scatterStyle="lineMarker")
    across = _cells(page.sheet, x if bars else _with_gaps(page, x))
    for color, column in zip(_COLORS, columns, strict=False):
        values = _cells(page.sheet, _with_gaps(page, x._replace(left=column, right=column)))
        series = _bars(across, values, color) if bars else _curve(across, values, color, 1.75)
        series.tx = SeriesLabel(StrRef(page.at(x.top - 1, column), strCache=StrData()))
        drawn.series.append(series)
    drawn.y_axis.scaling.min = 0
    _place(page, place, titles, drawn)


def margins_chart(page: Page, place: Area, names: Area, column: int) -> None:
    """A bar for each margin in the `column` beside their `names`, and a line where they pass."""
    drawn, line = BarChart(), LineChart()
    margins = _with_gaps(page, names._replace(left=column, right=column))
    ones = margins._replace(left=_hidden(page, column + 1), right=margins.left + 1)
    for row, at in ones.positions():
        page.sheet.cell(row, at, 1)
    for owner, cells, name in ((drawn, margins, "Least margin"), (line, ones, "1 passes")):
        series = _bars(_cells(page.sheet, names), _cells(page.sheet, cells), style.BLUE)
        series.tx = SeriesLabel(v=name)
        owner.series.append(series)
    series.graphicalProperties = _line(style.RED, 1.5)
    series.smooth, series.marker = False, Marker("none")
    drawn.y_axis.scaling.min, line.varyColors = 0, False
    drawn += line
    _place(page, place, ("Margin of each stage", "Stage"), drawn)


def points_and_curves(
    page: Page, place: Area, titles: tuple[str, str], points: Plotted, curves: Plotted
) -> None:
    """On a logarithmic x axis. A pair of formulas that are not both numbers is left out."""
    drawn = ScatterChart(scatterStyle="lineMarker")
    for number, (name, pairs) in enumerate({**points, **curves}.items()):
        area = Area(1, 2 * number + 1, len(pairs), 2 * number + 2)
        area = area._replace(left=_hidden(page, area.left), right=_hidden(page, area.right))
        for row, (x, y) in enumerate(pairs, 1):
            drawable = f"IF(AND(ISNUMBER({x}),ISNUMBER({y})),{x}>0,FALSE)"
            for column, value in ((area.left, x), (area.right, y)):
                page.sheet.cell(row, column, f"=IF({drawable},{value},NA())")
        across, up = (_cells(page.sheet, area._replace(left=c, right=c)) for c in area[1::2])
        series = _curve(across, up, _COLORS[number], 1.5)
        series.tx = SeriesLabel(v=name)
        if name in points:
            series.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
            series.marker.symbol, series.marker.size = ("circle", "triangle")[number % 2], 7
            series.marker.graphicalProperties = GraphicalProperties(solidFill=_COLORS[number])
        drawn.series.append(series)
    drawn.x_axis.scaling.logBase = 10
    _place(page, place, titles, drawn)
    drawn.x_axis.numFmt.formatCode = "0E+0"


def _place(page: Page, place: Area, titles: tuple[str, str], drawn: Any) -> None:
    drawn.varyColors, drawn.roundedCorners, drawn.visible_cells_only = False, False, False
    for owner, title, size in zip((drawn, drawn.x_axis), titles, (1100, 900), strict=True):
        owner.title = title
        owner.title.overlay = False
        owner.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=size, b=owner is drawn)
    for axis in (drawn.x_axis, drawn.y_axis):
        axis.delete, axis.txPr, axis.crosses = False, _small(), "min"
        axis.numFmt = "General"
        axis.numFmt.sourceLinked = False
    drawn.x_axis.axPos, drawn.x_axis.majorGridlines = "b", None
    drawn.y_axis.majorGridlines.spPr = _line("E3E3E3")
    _legend_below(drawn)
    first, last = AnchorMarker(place.left - 1, 0, place.top - 1), (place.right, 0, place.bottom)
    drawn.anchor = TwoCellAnchor("twoCell", first, AnchorMarker(*last))
    page.sheet.add_chart(drawn)


def picture(
    page: Page,
    corner: tuple[int, int],
    source: Page,
    curves: Sequence[tuple[str, str, Area]],
    reach: tuple[int, int],
    square: float,
) -> None:
    """Curves of a name, a colour and two columns of `source`, equally scaled on both axes.

    It shows `reach` units to each side of 0, each a grid square of so many points. Its size is its
    own and not that of cells, which differs from program to program.
    """
    drawn, names = ScatterChart(scatterStyle="lineMarker"), [name for name, _, _ in curves]
    for name, color, area in curves:
        x, y = (_cells(source.sheet, area._replace(left=c, right=c)) for c in area[1::2])
        drawn.series.append(_curve(x, y, color, 1.25))
        drawn.series[-1].tx = SeriesLabel(v=name)
    for axis, half in zip((drawn.x_axis, drawn.y_axis), reach, strict=True):
        axis.scaling.min, axis.scaling.max, axis.majorUnit = -half, half, 1
        axis.delete, axis.majorGridlines.spPr = True, _line("E3E3E3")
    width, height = (2 * half * square for half in reach)
    share = height / (height + _LEGEND_POINTS)
    drawn.layout = Layout(ManualLayout("inner", "edge", "edge", x=0, y=0, w=1, h=share))
    drawn.varyColors, drawn.roundedCorners, drawn.x_axis.axPos = False, False, "b"
    drawn.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    _legend_below(drawn)
    drawn.legend.layout = Layout(
        ManualLayout(None, "edge", "edge", x=0.2, y=share, w=0.6, h=1 - share)
    )
    drawn.legend.legendEntry = [
        LegendEntry(index, delete=True) for index, name in enumerate(names) if name in names[:index]
    ]
    size = XDRPositiveSize2D(int(width * _POINT), int((height + _LEGEND_POINTS) * _POINT))
    drawn.anchor = OneCellAnchor(AnchorMarker(corner[1] - 1, 0, corner[0] - 1, 4 * _POINT), size)
    page.sheet.add_chart(drawn)
