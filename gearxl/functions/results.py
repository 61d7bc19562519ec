"""The functions that give one value, or one row, for each design."""

from collections.abc import Callable, Sequence
from typing import cast

from gearxl.functions.arguments import Answer, Call
from gearxl.rating.answers.outputs import OUTPUTS, find_output
from gearxl.rating.answers.pages import said_beside_verdict
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import evaluate_designs, results_of
from gearxl.rating.engine.results import Results
from gearxl.rating.engine.topic import Output
from gearxl.rating.inputs.designs import Designs
from gearxl.reading.blocks import Column
from gearxl.reading.cells import Cell, GearError, is_blank, refuse_error
from gearxl.reading.grids import Value, as_grid, broadcast, flat, fold, shape_of, spread
from gearxl.reading.names import key
from gearxl.studies.duty import DUTY_OUTPUT, duty_life

_CHIEF = ("verdict", "pmax", "life", "service_life", "abrasion_life")
_ABRASION: list[Cell] = ["abrasion_root1", "abrasion_tip1", "abrasion_root2", "abrasion_tip2"]


def one_output(name: str, call: Call) -> Answer:
    designs, shape = call.designs()
    output = OUTPUTS[name]

    def value(results: Results) -> Value:
        return fold(call.in_unit(results.cells(name), name, output.unit), shape)

    if designs.count > 1:
        results = evaluate_designs(designs, [output])
        return Answer(value(results), results.distinct_warnings)
    rating = Rating(designs)
    quiet = results_of(rating, [output], warn=False)
    return Answer(value(quiet), lambda: results_of(rating, [output]).distinct_warnings())


def result(call: Call) -> Answer:
    names = call.positional["output"]
    return _own_warnings(call) if wants_warnings(names) else _outputs(call, names)


def _own_warnings(call: Call) -> Answer:
    """What should stand beside the verdict and the chief figures."""
    said = said_beside_verdict(Rating(call.design()), [OUTPUTS[name] for name in _CHIEF])
    return Answer("\n".join(said.warnings + said.estimates))


def abrasion(call: Call) -> Answer:
    if any(own[1] > 1 for _, own in call.given.values()):
        raise GearError("GEAR_ABRASION fills four columns, so its ranges must run downwards")
    return _outputs(call, [_ABRASION])


def wants_warnings(cell: object) -> bool:
    """No output, but what the other outputs of the same call draw."""
    return isinstance(cell, str) and key(cell) == "warnings"


def _outputs(
    call: Call,
    names: Value,
    find: Callable[[Cell], Output] = find_output,
    evaluate: Callable[[Designs, Sequence[Output]], Results] = evaluate_designs,
) -> Answer:
    """Output names broadcast against the designs, as any other range does."""
    designs, own = call.designs()
    shape = broadcast([own, shape_of(names)])
    found: dict[Cell, Output] = {}
    columns: dict[Cell, list[Cell]] = {}
    asked = dict.fromkeys(flat(names))
    for cell in asked:
        try:
            found |= {} if wants_warnings(cell) else {cell: find(cell)}
        except GearError as error:
            columns[cell] = [error.cell] * designs.count
    if not (found or columns):
        raise GearError(
            '"warnings" are those of other outputs; name some, as in {"life","warnings"}'
        )
    results = evaluate(designs, list({each.name: each for each in found.values()}.values()))
    columns |= {cell: results.warnings.tolist() for cell in asked if wants_warnings(cell)}
    for cell, output in found.items():
        columns[cell] = call.in_unit(results.cells(output.name), output.name, output.unit)
    columns = {cell: spread(column, own, shape) for cell, column in columns.items()}
    cells = [
        columns[cell][position] if cell in columns else cell
        for position, cell in enumerate(spread(flat(names), shape_of(names), shape))
    ]
    return Answer(fold(cells, shape), results.distinct_warnings())


def duty(call: Call) -> Answer:
    table = call.positional["duty"]
    refuse_error(table, "duty")
    if is_blank(table):
        raise GearError("duty is blank; give a range of time shares, torques and speeds")
    column, shape = call.given.get(DUTY_OUTPUT.name, (Column([None]), (1, 1)))
    return _outputs(
        call,
        fold(cast(list[Cell], column.cells), shape),
        lambda cell: OUTPUTS[DUTY_OUTPUT.choice(cell) or "life"],
        lambda designs, outputs: duty_life(designs, as_grid(table), outputs),
    )
