"""GEAR_CHECK: a design's verdict, errors and warnings in words."""

from functools import lru_cache

import numpy as np

from gearxl.core.arrays import Mask
from gearxl.functions.arguments import Answer, Call
from gearxl.rating.answers import lives, margins, verdict
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.answers.pages import on_one_page
from gearxl.rating.answers.verdict import VERDICT
from gearxl.rating.engine.checks import Check, Findings, Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING, Notes
from gearxl.rating.engine.results import Results
from gearxl.rating.engine.topic import Output
from gearxl.rating.engine.wording import ended, error_lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.topics import strength, wear_laws
from gearxl.reading.cells import Cell, CellError
from gearxl.reading.grids import fold


def check(call: Call) -> Answer:
    designs, shape = call.designs()
    words: list[Cell] = [text for _, chunk in designs.chunks() for text in _checked(Rating(chunk))]
    for row, error in _passed_on(designs).items():
        words[row] = error
    return Answer(fold(words, shape))


def _unknown_strength(r: Rating) -> Findings:
    unknown: Mask = r.failed(strength.STATIC[0]) | r.failed(strength.STATIC[1])
    if np.count_nonzero(unknown):
        static = (margins.NAMES == "static")[:, None] & unknown
        yield from where(
            unknown, WARNING, "strength is not checked: {why}", why=margins.first_reason(r, static)
        )


# Without hours there is no verdict to give but FAILS, so what threatens is said as a warning.
_OUTLOOK = Output(
    "outlook", "", "", Check(_unknown_strength, (VERDICT,), (lives.CUT_SHORT,)),
    lambda r: np.zeros(r.designs.count),
)  # fmt: skip


def _checked(r: Rating) -> list[str]:
    d = r.designs
    timed = ~np.isnan(d["hours"]) | (d["speed"] == 0) | service.metal_worm(r)
    abrasive = (
        ~np.isnan(d["abrasion_coefficient"]) & (d["speed"] != 0) & ~kinds.lacks(r, "abrasion")
    )
    rated = [cell is not None for cell in results_of(r, [OUTPUTS["verdict"]]).values["verdict"]]
    with np.errstate(all="ignore"):
        stated, fails = verdict.statement(r).each(), margins.least_margin(r) < 1
        wears = (wear_laws.judged(r)[0] | ~np.array(rated)).tolist()
    asked: dict[tuple[str, ...], Results] = {}
    texts = []
    for row, notes in enumerate(stated.tolist()):
        judged = rated[row] and (timed[row] or fails[row])
        names = (
            ("verdict",) if judged else ("pmax", *["life"] * wears[row], *["outlook"] * rated[row])
        )
        if abrasive[row] and not (judged and fails[row]):
            names += ("abrasion" if timed[row] else "abrasion_life",)
        if names not in asked:
            asked[names] = results_of(r, [OUTPUTS.get(name, _OUTLOOK) for name in names])
        texts.append(_text(notes if judged else (), asked[names].notes(row)))
    return texts


@lru_cache(maxsize=1024)
def _text(judged: Notes, others: Notes) -> str:
    errors = [ended(f"Error: {line}") for line in error_lines(others)]
    said = on_one_page(() if errors else judged, others, ["verdict"] * bool(judged))
    text = [*errors, *said.verdict, *(f"Warning: {line}" for line in said.warnings)]
    return (
        "\n".join(text + [f"{'' if text else 'Warning: '}{line}" for line in said.estimates])
        or "OK"
    )


def _passed_on(designs: Designs) -> dict[int, CellError]:
    """The designs with an error value among their arguments, which stays an error value."""
    errors = {}
    for reading in designs.readings.values():
        if reading.fault is not None:
            for row, number in enumerate(reading.spread(reading.fault, designs.count).tolist()):
                if number >= 0 and reading.faults[number].passed_on:
                    errors[row] = reading.faults[number].cell
    return errors
