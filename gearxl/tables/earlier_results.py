"""Telling what an earlier `batch` wrote into a table from what its user gave.

Some outputs, such as wear_limit, are inputs too. Read back as given, they would outlive a change
of the design. So a last column records each such value, and one that still stands is derived anew.
"""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import takewhile

from gearxl.rating.answers.outputs import OUTPUTS, output_named
from gearxl.rating.engine.topic import Output
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import GearError, is_blank
from gearxl.reading.headers import Heading
from gearxl.reading.names import key
from gearxl.reading.numbers import Mark

OUTCOME = ("status", "message")
# The default outputs that are newer than the released columns, whose places scripts rely on.
AFTER_MESSAGE = ("life_low",)
RECORD = "derived_inputs"
# For an input, the output whose name a header gives it: module has normal_module.
FILLED_BY = {heading.field.name: name for name in OUTPUTS if (heading := INPUTS.find(name))}
_OUR_OUTCOMES = {("ok", True), ("warning", False), ("error", False)}  # and is the message blank?
_ENTRY = re.compile(r"(\w+)=(nan|-?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+)?)")
_SHOWN_DECIMALS = 3  # of such values in our sheets, which is all that Excel saves to a CSV file


def record_of(derived: Mapping[str, Sequence[float | None]]) -> list[str]:
    """A text for each row. None stands for a value that was given. One that failed is recorded as
    nan, so that the next run tries it again."""
    return [
        " ".join(f"{name}={v:.15g}" for name, v in zip(derived, row, strict=True) if v is not None)
        for row in zip(*derived.values(), strict=True)
    ]


class EarlierResults:
    """`titles` head the columns that are not inputs. It must `look_at` all rows before it is asked.

    `derived` has the inputs that were filled in some row.
    """

    def __init__(self, header: Sequence[object], titles: Mapping[int, str]) -> None:
        self._header, self._titles = header, titles
        self._status = next((i for i in titles if (titles[i], titles.get(i + 1)) == OUTCOME), None)
        self.record = next((i for i in titles if key(titles[i]) == key(RECORD)), None)
        self.derived: set[str] = set()

    def look_at(self, chunk: Sequence[Sequence[object]]) -> None:
        if self._status is not None:
            pairs = zip(chunk[self._status], chunk[self._status + 1], strict=True)
            if not {(status or "ok", is_blank(words)) for status, words in pairs} <= _OUR_OUTCOMES:
                self._status = None  # those columns are the user's own
        if self.record is not None:
            for text in set(chunk[self.record]):
                self.derived.update(name for name in _entries(text) if name in FILLED_BY)

    @property
    def columns(self) -> set[int]:
        """The positions of all that the earlier run added, other than inputs."""
        outcome = () if self._status is None else (self._status, self._status + 1)
        record = () if self.record is None else (self.record,)
        return {*self.before_status, *outcome, *self.after_message, *record}

    @property
    def before_status(self) -> dict[int, Output]:
        return {} if self._status is None else self._outputs(range(self._status - 1, -1, -1))

    @property
    def after_message(self) -> dict[int, Output]:
        """Only what we put there: a user's own columns often follow ours."""
        if self._status is None:
            return {}
        found = self._outputs(range(self._status + 2, len(self._header)))
        return {index: output for index, output in found.items() if output.name in AFTER_MESSAGE}

    def _outputs(self, positions: range) -> dict[int, Output]:
        adjoining = takewhile(lambda index: output_named(self._header[index]), positions)
        found = {index: output_named(self._titles.get(index)) for index in sorted(adjoining)}
        return {index: output for index, output in found.items() if output}

    def without_derived(
        self, chunk: list[Sequence[object]], headings: Mapping[int, Heading], mark: Mark
    ) -> list[Sequence[object]]:
        if self.record is None:
            return chunk
        records, cleared = list(map(_entries, chunk[self.record])), list(chunk)
        for index, heading in headings.items():
            if (name := heading.field.name) in self.derived:
                cleared[index] = [
                    "" if name in record and _still(cell, record[name], heading, mark) else cell
                    for cell, record in zip(chunk[index], records, strict=True)
                ]
        return cleared


def _entries(record: object) -> dict[str, float]:
    return {name: float(value) for name, value in _ENTRY.findall(str(record))}


def _still(cell: object, written: float, heading: Heading, mark: Mark) -> bool:
    """Whether the cell is as it was written, but for a spreadsheet's rounding."""
    try:
        value, unit = heading.field.split(cell, mark) if isinstance(cell, str) else (cell, "")
    except GearError:
        return False
    if unit or not isinstance(value, float):
        return False
    as_shown = value == round(value, _SHOWN_DECIMALS)
    half_a_step = 0.500001 * 10.0**-_SHOWN_DECIMALS
    return math.isclose(value, written, rel_tol=1e-7, abs_tol=half_a_step * as_shown)
