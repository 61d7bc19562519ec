"""A verdict and warnings that are shown together, each thing once."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gearxl.rating.answers import verdict
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import Note
from gearxl.rating.engine.topic import Output
from gearxl.rating.engine.wording import estimate_lines, graver_lines, remark_lines
from gearxl.reading.cells import CellError


class Said(NamedTuple):
    """Lines. `estimates` has the one statement for verdict and warnings, if there is any."""

    verdict: list[str]
    warnings: list[str]
    estimates: list[str]
    remarks: list[str]


def on_one_page(verdict: Iterable[Note], others: Iterable[Note], shown: Collection[str]) -> Said:
    """`shown` names the outputs on the page."""
    verdict, rest = list(verdict), [note for note in others if note.kind.told_by not in shown]
    estimates = estimate_lines(verdict + rest)
    return Said(graver_lines(verdict), graver_lines(rest), estimates, remark_lines(rest))


def beside(verdict: Iterable[Note], others: Iterable[Note], shown: Collection[str]) -> Said:
    """For a page whose verdict is a text of its own, with its own warnings and estimates."""
    stated = {(note.kind, note.details) for note in verdict}
    rest = (note for note in others if (note.kind, note.details) not in stated)
    return on_one_page((), rest, shown)


def said_beside_verdict(r: Rating, shown: Sequence[Output]) -> Said:
    """Of the only design."""
    results = results_of(r, shown)
    valued = [o.name for o in shown if not isinstance(results.cells(o.name)[0], CellError)]
    with np.errstate(all="ignore"):
        return beside(verdict.statement(r).each()[0], results.notes(), valued)
