"""recalc lists every error value, but for the gaps that a chart's hidden column asks for."""

import pytest
from openpyxl.chart import LineChart, Reference

from tests.books import make, recalculated

GAP = "=IF(ISNUMBER(A1),A1,NA())"


@pytest.mark.parametrize(
    ("formula", "hidden", "plotted", "listed"),
    [
        (GAP, "B", 2, False),
        (GAP, "C", 2, True),
        (GAP, None, 2, True),
        (GAP, "B", 3, True),
        ("=MATCH(5,A1:A2,0)", "B", 2, True),
        ("=IF(TRUE,1/0,NA())", "B", 2, True),
        ('=IF(TRUE,GEAR_MATERIAL("?","modulus"),NA())', "B", 2, True),
    ],
)
def test_only_a_hidden_and_plotted_na_is_no_error(formula, hidden, plotted, listed):
    def lay_out(book):
        chart = LineChart()
        chart.add_data(Reference(book["S"], plotted, 1, plotted, 2))
        book["S"].add_chart(chart)
        if hidden:
            book["S"].column_dimensions[hidden].hidden = True

    sheet, outcome = recalculated(make({"A1": "none", "B1": formula}, then=lay_out))
    assert sheet["B1"].data_type == "e"
    assert [address for address, _ in outcome.errors] == ["S!B1"] * listed
