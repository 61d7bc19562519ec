"""Our geometry and stresses beside those of other programs and handbooks."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import gearxl
from gearxl.functions.reference import markdown_table
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.reading.units import converter

PARALLEL, ANGLED = "worked_examples.csv", "angled_examples.csv"
# The wheels of the guideline's worm examples, whose pulsating strength is 0.85 of this one.
_WHEELS: list[Mapping[str, object]] = [
    {"name": "A1", "base": "POM", "modulus": 2100, "poisson": 0.4, "root_strength": 23.3 / 0.85},
    {"name": "A2", "base": "POM", "modulus": 767, "poisson": 0.47, "root_strength": 12.76 / 0.85},
]


@dataclass(frozen=True)
class Comparison:
    case: str
    source: str
    output: str
    published: str
    computed: float
    note: str
    detail: str = ""
    unit: str = ""  # of both figures, unless it is the output's own

    @property
    def difference(self) -> float:
        return self.computed / float(self.published) - 1

    @property
    def to_its_digits(self) -> bool:
        step = 10.0 ** -len(self.published.partition(".")[2])
        return abs(self.computed - float(self.published)) <= 0.51 * step


@cache
def comparisons(table: str = PARALLEL) -> list[Comparison]:
    with Path(__file__).with_name(table).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    found = []
    for row in rows:
        design = dict(pair.split("=") for pair in row.pop("inputs").split())
        output = row["output"]
        computed = float(gearxl.evaluate(design, output, _WHEELS)[output][0])
        if unit := row.get("unit"):
            convert = converter(OUTPUTS[output].unit, unit)
            assert convert, unit
            computed = convert(computed)
        found.append(Comparison(computed=computed, **row))
    return found


def section(table: str) -> str:
    rows = []
    for case, group in groupby(comparisons(table), lambda each: each.case):
        figures = list(group)
        worst = max(
            figures, key=lambda each: (not each.to_its_digits, round(abs(each.difference), 7))
        )
        outputs = ", ".join(dict.fromkeys(each.output.rstrip("12") for each in figures))
        furthest = f"{worst.output}: {worst.computed:.6g} for {worst.published}"
        furthest += f" {worst.unit}, " if worst.unit else ", "
        furthest += f"{100 * worst.difference:+.3f} %. {worst.note}"
        exact = sum(each.to_its_digits for each in figures)
        rows.append(
            (
                case,
                figures[0].source,
                outputs,
                f"{exact} of {len(figures)}",
                "" if worst.to_its_digits else furthest.strip(),
            )
        )
    return markdown_table(
        ("Case", "Source", "Outputs", "To the printed digits", "Furthest off"), rows
    )
