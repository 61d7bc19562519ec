"""Calling a worksheet function: the one entrance for every host."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from gearxl.core import meter
from gearxl.functions.arguments import EXPLAIN, Answer, Call, Function, is_true
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import Cell, CellError, GearError, Grid
from gearxl.reading.grids import Value, flat, shape_of


def call(name: str, values: Sequence[Value]) -> Answer:
    """Never raises for bad input: a failure is an error value, or with "explain" its message."""
    function = FUNCTIONS[name]
    values = [_single(value) for value in values]
    explain = False
    try:
        explain = _wants_words(function, values)
        answer = function.run(Call.parse(function, values))
    except GearError as error:
        meter.count_each(1, 2500)  # it may have looked for what was meant
        in_words = name == "GEAR_CHECK" and not error.passed_on
        answer = Answer(f"Error: {error}" if in_words else error.cell)
    rows, columns = shape_of(answer.value)
    meter.count_each(1, 1000 + 4 * rows + 4 * rows * columns)
    if not explain:
        return answer
    value = answer.value
    if isinstance(value, list):
        return Answer([[_words(cell) for cell in row] for row in value], answer.warnings)
    return Answer(_words(value), answer.warnings)


def messages(answer: Answer) -> list[str]:
    """Its distinct errors, then its warnings."""
    errors = (cell.message for cell in flat(answer.value) if isinstance(cell, CellError))
    return [*dict.fromkeys(errors), *answer.warnings]


def _single(value: Value) -> Value:
    if isinstance(value, list):
        if not value or not value[0]:
            return None
        if len(value) == 1 == len(value[0]):
            return value[0][0]
    return value


def _words(cell: Cell) -> Cell:
    return cell.message if isinstance(cell, CellError) else cell


def _wants_words(function: Function, values: Sequence[Value]) -> bool:
    """Looks at every position, so that it also explains a call whose pairs are out of step."""
    for position in range(len(values) - 2, -1, -1):
        heading = function.pair_names.find(values[position])
        if heading and heading.field is EXPLAIN:
            return is_true(values[position + 1], EXPLAIN.name)
    return False


def call_together(calls: Sequence[tuple[str, Sequence[Value]]]) -> list[Answer]:
    """The same values as one `call` each, but calls that differ only in inputs are vectorised.

    The warnings of calls that were vectorised together are all given with the first of them.
    """
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for number, (name, values) in enumerate(calls):
        varying = _input_positions(FUNCTIONS[name], values)
        fixed = [value for position, value in enumerate(values) if position not in varying]
        groups[name, varying, repr(fixed)].append(number)
    answers: dict[int, Answer] = {}
    for first, *others in groups.values():
        name, values = calls[first]
        answers[first] = call(name, values).settled()
        stacked = None
        if len(others) > 1 and not isinstance(answers[first].value, list):
            stacked = _stacked(name, [calls[number][1] for number in others])
        if stacked and isinstance(stacked.value, list):
            for number, (cell,) in zip(others, stacked.value, strict=True):
                answers[number] = Answer(cell, stacked.warnings if number == others[0] else ())
        else:
            answers |= {number: call(*calls[number]).settled() for number in others}
    return [answers[number] for number in range(len(calls))]


def _stacked(name: str, calls: list[Sequence[Value]]) -> Answer | None:
    varying = _input_positions(FUNCTIONS[name], calls[0])
    columns: list[Value] = list(calls[0])
    for position in varying:
        column: Grid = [flat(values[position]) for values in calls]
        columns[position] = column
    return call(name, columns) if varying else None


def _input_positions(function: Function, values: Sequence[Value]) -> tuple[int, ...]:
    """Where the call holds single values of inputs."""
    names = tuple(n if isinstance(n, str) else "" for n in values[len(function.arguments) :: 2])
    inputs = _named_inputs(function.name, names)
    return tuple(p for p in inputs if p < len(values) and not isinstance(values[p], list))


@lru_cache(maxsize=256)
def _named_inputs(name: str, pair_names: tuple[str, ...]) -> list[int]:
    function = FUNCTIONS[name]
    names = [argument.name for argument in function.arguments]
    for heading in map(function.pair_names.find, pair_names):
        names += ["", heading.field.name if heading else ""]
    return [p for p, name in enumerate(names) if function.per_design and name in INPUTS.fields]
