"""What the template's charts plot, and how they are laid out."""

import pytest

from gearxl.reading.cells import CellError
from tests.books import hidden_columns
from tests.template.edits import charts, edited, formulas, rows, series

NO_WEAR = ("speed=0", "wheel=PEEK")


@pytest.mark.parametrize("flags", [(), NO_WEAR], ids=["example", "no wear"])
def test_no_chart_plots_a_text_as_zero(flags):
    done, _ = edited(*flags)
    cells = [cell for chart in charts() for *_, own in series(done, chart) for cell in own]
    assert {cell for cell in cells if not isinstance(cell, float)} == {CellError("#N/A")}


def test_the_mesh_charts_plot_the_table_that_the_sheet_shows():
    done, _ = edited()
    table = [row for row in rows(done, "Mesh") if isinstance(row[0], float)]
    plotted = [own for chart in charts() for on, _, own in series(done, chart) if on == "Mesh"]
    columns = list(map(list, zip(*table, strict=True)))
    assert plotted == [columns[number] for number in (0, 4, 0, 5, 0, 6, 0, 7)]


def test_charts_show_their_hidden_columns():
    done, _ = edited()
    reading_hidden = [
        chart
        for chart in charts()
        if any(column in hidden_columns(formulas()[on]) for on, column, _ in series(done, chart))
    ]
    assert {chart.find(".//{*}plotVisOnly").get("val") for chart in reading_hidden} == {"0"}


def test_no_legend_lies_on_the_plot():
    overlays = [chart.find(".//{*}legend/{*}overlay") for chart in charts()]
    assert {each is not None and each.get("val") for each in overlays} == {"0"}
