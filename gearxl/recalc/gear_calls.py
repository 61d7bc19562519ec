"""Answering a workbook's GEAR_ calls in batches.

A formula notes its call and waits. The noted calls are then worked out together, and the waiting
formulas are taken up again. Calls that feed calls only appear in later passes.
"""

from collections.abc import Sequence
from functools import partial
from hashlib import blake2b
from typing import Any

import numpy as np

from gearxl.core import meter
from gearxl.formulas import effort, noise
from gearxl.formulas.arrays import Array
from gearxl.formulas.coercion import storable
from gearxl.formulas.evaluation import Evaluation, Form, Nodes
from gearxl.formulas.outside import Waiting
from gearxl.formulas.references import contents
from gearxl.formulas.syntax import Incalculable
from gearxl.functions.arguments import Answer
from gearxl.functions.calling import call, call_together
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.reading.grids import Value
from gearxl.reading.names import key
from gearxl.recalc.gear_ranges import as_arguments

# After so many passes, or a batch so small, calls are answered at once, so that a long chain ends.
_MOST_PASSES, _SMALL_BATCH = 30, 4
_SMALL_RANGE = 1000  # cells
_SEARCHES = ("GEAR_OPTIMIZE", "GEAR_CALIBRATE", "GEAR_WEAR_FIT", "GEAR_FATIGUE_FIT")


class GearCalls:
    """If `counted`, the work inside the functions comes out of the limit on steps."""

    def __init__(self, counted: bool = False) -> None:
        self.batching, self._spend = True, effort.spend if counted else None
        self._answers: dict[object, Answer] = {}
        self._noted: dict[object, tuple[str, Sequence[Value]]] = {}
        self._verdicts: dict[str, tuple[Sequence[Value], Answer]] = {}
        self._passes = 0

    def forms(self) -> dict[str, Form]:
        return {name: partial(self._answer, name) for name in FUNCTIONS}

    def _answer(self, name: str, evaluation: Evaluation, nodes: Nodes, arrays: bool) -> Any:
        function = FUNCTIONS[name]
        operands = [
            evaluation.value(node, arrays)
            if node.kind == "slot"
            else contents(evaluation.operand(node, arrays))
            for node in nodes
        ]
        ranges = [each for each in operands if isinstance(each, Array)]
        values = as_arguments(function, operands) if ranges else operands
        identity = blake2b(repr((name, values)).encode()).digest()  # TRUE is not 1
        answer = self._answers.get(identity)
        if answer is None:
            small = all(each.size <= _SMALL_RANGE for each in ranges)  # all noted calls are held
            waits = self.batching and function.per_design and small
            if waits and "_xlpm." not in evaluation.site.formula.text:
                self._noted[identity] = name, values
                raise Waiting
            with meter.reporting_to(self._spend):
                answer = self._answers[identity] = call(name, values).settled()
        evaluation.site.answers += (answer,)
        if name == "GEAR_RESULT" and isinstance(answer.value, str) and _asks_verdict(values):
            self._verdicts[evaluation.site.address] = values, answer
        if isinstance(answer.value, list):
            value = Array.of([list(map(_plain, row)) for row in answer.value])
        else:
            value = _plain(answer.value)
        return evaluation.shaken(value, noise.SEARCH if name in _SEARCHES else noise.MANY_ROUNDINGS)

    def beside_verdict(self, address: str) -> tuple[Sequence[str], list[str]]:
        """If the cell asks for a verdict: that call's warnings, and what the verdict omits."""
        if address not in self._verdicts:
            return [], []
        values, answer = self._verdicts[address]
        rest = call("GEAR_RESULT", [values[0], "warnings", *values[2:]]).value
        return (answer.warnings, rest.splitlines()) if isinstance(rest, str) else ([], [])

    def settle(self) -> None:
        """Work out the noted calls."""
        noted, self._noted = self._noted, {}
        self._passes += 1
        self.batching = self._passes < _MOST_PASSES and len(noted) > _SMALL_BATCH
        try:
            with meter.reporting_to(self._spend):
                answers = call_together(list(noted.values()))
        except Incalculable:
            self.batching = False  # each formula now meets the limit by itself, and is listed
        else:
            self._answers.update(zip(noted, answers, strict=True))


def _asks_verdict(values: Sequence[Value]) -> bool:
    return len(values) > 1 and isinstance(values[1], str) and key(values[1]) == "verdict"


def _plain(cell: Any) -> Any:
    """Formulas tell a number by its exact type, which NumPy's is not."""
    return storable(cell.item() if isinstance(cell, np.generic) else cell)
