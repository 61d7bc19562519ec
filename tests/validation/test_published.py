"""The figures of docs/validation.md, held to an independent reading of the same papers."""

from decimal import Decimal

import pytest

from gearxl.recalc.refresh import Recalculation
from gearxl.xlsx.package import Package
from workbooks.generate import papers_workbook as papers
from workbooks.generate.paper_figures import STUDIES

# What a separate program gives for each figure, in order. A range is written low..high.
READINGS = {
    "Helix": (
        "1.372 2.033 1.711 1.086 1.058 1.084 1.329 1.015 1.475 1.411 1.286 1.257 1.462 2.197 "
        "2.396 2.689"
    ),
    "Correction": "19.17 19.36 1.204 0.089 1.235 0.190 3.000 1.228 1.000 1.005",
    # The block method's ratio is the simplified 8.13 times the two gains, 1.32 / 1.21.
    "Block": "8.13 8.69 8.99 8.87 5.15..5.75 1.32 1.027 3.92",
    "Friction": "1.21 1.24 1.15 1.01 13.5 15.6 4.8 6.4 0.52 0.88",
}


@pytest.fixture(scope="module")
def computed():
    done = Recalculation(Package(papers.build(), "papers"))
    assert not done.outcome.errors + done.outcome.stuck
    return {
        study.sheet: [
            sheet.values[papers.FIRST_FIGURE_ROW + row, papers.COMPUTED_COLUMN]
            for row in range(len(study.figures))
        ]
        for study, sheet in zip(STUDIES, done.book.sheets, strict=False)
    }


def last_digit(text):
    return 10.0 ** Decimal(text).as_tuple().exponent


@pytest.mark.parametrize("study", READINGS)
def test_papers(study, computed):
    for reading, value in zip(READINGS[study].split(), computed[study], strict=True):
        if ".." in reading:
            low, high = map(float, reading.split(".."))
            assert low <= value <= high
        else:
            assert value == pytest.approx(float(reading), rel=1e-3, abs=0.6 * last_digit(reading))


@pytest.mark.parametrize(("name", "tolerance"), [("GEARpie", 1e-4), ("Plastics", 5e-4)])
def test_peers(name, tolerance, computed):
    study = next(study for study in STUDIES if study.sheet == name)
    for figure, value in zip(study.figures, computed[name], strict=True):
        digits = last_digit(figure.published) / 2 if "." in figure.published else 0
        assert value == pytest.approx(float(figure.published), rel=tolerance, abs=digits), (
            figure.label
        )
