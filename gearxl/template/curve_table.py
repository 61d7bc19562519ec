"""A table that a function returns, shown under headers in words, for charts to read."""

from collections.abc import Sequence

from gearxl.template.figures import figure, heading
from gearxl.template.page import Page
from gearxl.template.workings import Block
from gearxl.xlsx.addresses import Area

# A header's words, then the name and the unit that choose the number format.
ShownColumn = tuple[str, str, str]


def curve_table(page: Page, top: int, table: Block, columns: Sequence[ShownColumn]) -> Area:
    """It returns the cells of its first column. What is no number stays empty."""
    body = table.without_header()
    page.header(top, 1, [heading(words, unit) for words, _, unit in columns], left=0, height=30)
    rows = body.area.shape[0]
    for row in range(rows):
        for column, (_, name, unit) in enumerate(columns):
            figure(page, top + 1 + row, 1 + column, body[row, column], (name, unit), '""')
    first = Area(top + 1, 1, top + rows, 1)
    page.unruled(first._replace(right=len(columns)), f'$A{first.top}=""')
    return first
