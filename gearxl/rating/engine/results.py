"""Checked outputs of many designs, and what is said of each."""

from collections.abc import Callable, Sequence
from functools import cached_property
from threading import Lock

import numpy as np

from gearxl.core.arrays import Ints, Mask
from gearxl.rating.engine.findings import Finding, gathered
from gearxl.rating.engine.notes import REMARK, Note, Notes
from gearxl.rating.engine.topic import Output, Values
from gearxl.rating.engine.wording import error_lines, lines
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.reading.cells import ERROR_CODES, Cell, CellError, GearError

STATUSES = ("ok", "warning", "error")
_FINE = -1


class Results:
    """A failed value is NaN (None for text), with the number of its error in `codes`."""

    def __init__(self, outputs: Sequence[Output], count: int) -> None:
        self.values: dict[str, Values] = {
            output.name: np.empty(count, dtype=object if output.text else float)
            for output in outputs
        }
        self.codes: dict[str, Ints] = {
            output.name: np.full(count, _FINE, dtype=np.int8) for output in outputs
        }
        self.status: Ints = np.zeros(count, dtype=np.int8)
        # Each design's notes, by their number.
        self._numbers: Ints = np.zeros(count, dtype=np.intp)
        self._notes: list[Notes] = [()]
        self._adding = Lock()

    def notes(self, row: int = 0) -> Notes:
        return self._notes[self._numbers[row]]

    def _worded(self, words: Callable[[Notes], list[str]]) -> Labels[str]:
        known: dict[Notes, str] = {}  # each chunk has numbered the same notes anew

        def text(notes: Notes) -> str:
            if (found := known.get(notes)) is None:
                found = known[notes] = "\n".join(words(notes))
            return found

        return Labels(self._numbers, self._notes).turned(text, "")

    @cached_property
    def warnings(self) -> Texts:
        return self._worded(lines).each()

    @cached_property
    def errors(self) -> Texts:
        return self._worded(error_lines).each()

    @property
    def messages(self) -> Labels[str]:
        """Errors, then warnings, one to a line."""
        return self._worded(lambda notes: error_lines(notes) + lines(notes))

    def cells(self, name: str) -> list[Cell]:
        cells: list[Cell] = self.values[name].tolist()
        codes = self.codes[name]
        for row in (codes != _FINE).nonzero()[0].tolist():
            cells[row] = CellError(ERROR_CODES[codes[row]], self.errors[row])
        return cells

    def require(self, name: str) -> float:
        """The only design's value, or its error raised."""
        cell = self.cells(name)[0]
        if isinstance(cell, CellError):
            raise GearError(cell.message, cell.code)
        return self.values[name].item()

    def distinct_notes(self) -> list[Note]:
        """Of all the designs, errors aside."""
        used = (self._notes[number] for number in dict.fromkeys(self._numbers.tolist()))
        return [*dict.fromkeys(note for notes in used for note in notes if not note.kind.is_error)]

    def distinct_warnings(self) -> list[str]:
        return lines(self.distinct_notes())

    def record(self, findings: Sequence[Finding], rows: slice, inch: Mask | None) -> None:
        status = self.status[rows]
        for finding in sorted(findings, key=lambda finding: finding.is_error):
            if finding.kind.code != REMARK:
                status[finding.rows] = 1 + finding.is_error
        found = gathered([*{id(each): each for each in findings}.values()], status.size, inch)
        with self._adding:
            before = len(self._notes) - 1
            self._notes += found.names[1:]
        self._numbers[rows] = (found.numbers + before) * (found.numbers > 0)
