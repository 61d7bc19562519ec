"""The functions for several meshes: planetary stages and trains."""

from collections.abc import Mapping

from gearxl.functions.arguments import UNIT, Answer, Call
from gearxl.functions.reports import closing_rows
from gearxl.functions.results import wants_warnings
from gearxl.reading.cells import Cell, CellError, GearError, Grid, Rows, quoted, refuse_error
from gearxl.reading.fields import Field
from gearxl.reading.grids import as_grid, fold
from gearxl.reading.names import key, suggestion
from gearxl.studies.drive import Drive
from gearxl.studies.planetary import plan
from gearxl.studies.planetary.rating import StageRating
from gearxl.studies.sizing.judging import NothingFits
from gearxl.studies.train_sizing import offer, task
from gearxl.studies.trains.rating import TrainRating
from gearxl.studies.trains.table import STAGE_COLUMNS, read_stages

OUTPUT = Field(
    "output",
    "Output",
    text=True,
    blank="the whole table",
    help='One of the names that the table shows, "warnings", or a range of them.',
)


def planetary(call: Call) -> Answer:
    design = call.design()
    columns = {field.name: call.single(field.name) for field in plan.FIELDS}
    return _answer(call, StageRating(design, plan.read_plan(columns, design)))


def train(call: Call) -> Answer:
    refuse_error(call.positional["stages"], "stages")
    rating = rated_train(call, as_grid(call.positional["stages"]))
    outputs = call.given[OUTPUT.name][0].cells if OUTPUT.name in call.given else ()
    if not any(isinstance(cell, str) and key(cell) == "stages" for cell in outputs):
        return _answer(call, rating)
    if len(outputs) > 1 or call.text(UNIT):
        raise GearError('"output", "stages" gives a whole table in our units; ask for it alone')
    table, said = rating.table(), rating.said(())
    return Answer(table, said.warnings + said.estimates)


def rated_train(call: Call, stages: Rows, semicolons: bool = False) -> TrainRating:
    design = {name: given[0] for name, given in call.given.items() if name in STAGE_COLUMNS.fields}
    return TrainRating(design, read_stages(stages, call.library, semicolons))


def sized_train(call: Call) -> Answer:
    options = {option.name: call.number(option) for option in task.OPTIONS}
    ratio = call.required(task.RATIO)
    doubt = f"This ratio speeds up: was {1 / ratio:g}:1 meant?"
    doubts = [doubt] * (ratio < 1 and ":" in call.text(task.RATIO))
    try:
        rows, warnings = offer.size_train(call.columns, call.library, ratio, options)
    except NothingFits as error:
        raise NothingFits(". ".join([str(error), *doubts]), error.code) from None
    return Answer([[*offer.COLUMNS], *rows], doubts + warnings)


def _answer(call: Call, drive: Drive) -> Answer:
    column, shape = call.given.get(OUTPUT.name, (None, (1, 1)))
    if not (column and any(column.cells)):
        return _table(call, drive)
    names = {key(text): name for name, o in drive.outputs.items() for text in (o.label, name)}
    found = dict[object, Cell]()
    shown = [*drive.valued(drive.outputs)] if all(map(wants_warnings, column.cells)) else []
    for cell in (cell for cell in column.cells if not wants_warnings(cell)):
        try:
            name = _name(drive, names, cell)
        except GearError as error:
            found[cell] = error.cell
            continue
        (found[cell],) = call.in_unit([drive.cell(name)], name, drive.outputs[name].unit)
        shown += [name] * (not isinstance(found[cell], CellError))
    said = drive.said(shown)
    warnings = said.warnings + said.estimates
    cells = [found.get(cell, "\n".join(warnings)) for cell in column.cells]
    return Answer(fold(cells, shape), warnings)


def _name(drive: Drive, names: Mapping[str, str], cell: object) -> str:
    refuse_error(cell, OUTPUT.name)
    if key(str(cell)) not in names:
        mend = suggestion(key(str(cell)), names, 'without "output", the table shows the names')
        raise GearError(f"unknown output {quoted(cell or '')} of {drive.called}; {mend}")
    return names[key(str(cell))]


def _table(call: Call, drive: Drive) -> Answer:
    if call.text(UNIT):
        raise GearError('"unit" converts one output; name it, as in "output", "output_torque"')
    values = drive.valued(drive.outputs)
    rows: Grid = [
        [f"{drive.outputs[name].label} ({name})", value, drive.outputs[name].unit]
        for name, value in values.items()
    ]
    gaps = (drive.cell(name) for name in drive.headlines)
    messages = (gap.message for gap in gaps if isinstance(gap, CellError))
    reasons = dict.fromkeys(line for message in messages for line in message.splitlines())
    rows += [["Not calculated", reason, ""] for reason in reasons]
    return Answer(rows + closing_rows(drive.said(values)))
