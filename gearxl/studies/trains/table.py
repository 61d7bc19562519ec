"""The table of a train's stages, read into the cells that each of them gives."""

from contextlib import suppress
from dataclasses import dataclass, replace

from gearxl.materials.library import Library
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.notes import WARNING, Note, note
from gearxl.rating.inputs.designs import GEARS, read_cell
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.blocks import Column, Table, read_table
from gearxl.reading.cells import NUM, VALUE, GearError, Rows, is_blank, quoted
from gearxl.reading.fields import Field
from gearxl.reading.headers import Vocabulary
from gearxl.reading.names import key, listed
from gearxl.studies.planetary import plan

MOST_STAGES = 20
# fmt: off
BEARINGS = Field("bearing_efficiency", "Efficiency of a stage's bearings", "share", 0.1, 1,
                 blank="1, with a remark", help="It multiplies each stage's efficiency.")
IDLER = Field("idler", "Idler", choices=("no", "yes"), default="no",
              synonyms=(("false", "no"), ("true", "yes"), ("0", "no"), ("1", "yes"), ("x", "yes"),
                        ("y", "yes"), ("n", "no")),
              help="This stage's gear 1 is gear 2 of the stage before.")
# fmt: on
MATERIALS = (*GEARS, plan.RING.name)
OPTIONS = (BEARINGS, *plan.FIELDS)
_NUMBER = Field("stage", "Stage", text=True, newer=True)
# Sizing's result, which looks like an input.
DISTANCE = Field("shaft_distance", "Shaft distance", "mm", newer=True)
_RESULTS = (*OUTPUTS, "volume")
_BOOKKEEPING = ("name", "note", "notes", "comment", "comments", "remark", "remarks", "description")
# No older table of stages exists, so every input has its claim to a header.
STAGE_COLUMNS = Vocabulary(
    [
        *(replace(field, unclaimed=False) for field in INPUTS.fields.values()),
        *OPTIONS,
        IDLER,
        _NUMBER,
        DISTANCE,
    ],
    "column of stages",
    _RESULTS,
)
# Where a dash can only mean that this stage is of another kind.
_OF_SOME_KINDS = {f.name for f in (*plan.FIELDS, IDLER)} | {
    "worm_diameter",
    "shaft_angle",
    "stroke",
}
_DASHES = ("-", "\u2013", "\u2014")
_QUIET = frozenset(map(key, (*_RESULTS, *_BOOKKEEPING)))


@dataclass(frozen=True)
class StageTable:
    """Each row has its filled cells, which are all good. `library` knows their materials."""

    rows: list[dict[str, Column]]
    shaft_distances: list[float]
    library: Library
    notes: list[Note]


def read_stages(block: Rows, library: Library, semicolons: bool = False) -> StageTable:
    """A stage may also be a column, beside a column of labels."""
    labels = max(map(STAGE_COLUMNS.count, zip(*block[:1000], strict=True)), default=0)
    if labels > STAGE_COLUMNS.header_row(block)[1]:
        block = list(zip(*block, strict=True))
    if not labels:
        raise GearError(
            "stages names no input; give a header such as z1, z2, module and face_width, above "
            "one stage a row"
        )
    table = read_table(block, STAGE_COLUMNS, semicolons=semicolons)
    inputs = {n: c for n, c in table.columns.items() if n not in (_NUMBER.name, DISTANCE.name)}
    filled = [
        row
        for row in range(len(table.rows))
        if not all(is_blank(column.cells[row]) for column in inputs.values())
    ]
    _refuse_count(len(filled))
    _refuse_disorder(table, filled)
    named = (inputs[name].cells for name in MATERIALS if name in inputs)
    library = library.knowing(cell for cells in named for cell in cells)
    rows = [_row(inputs, row, number, library) for number, row in enumerate(filled, 1)]
    return StageTable(rows, [_distance(table, row) for row in filled], library, _unread(table))


def _distance(table: Table, row: int) -> float:
    with suppress(KeyError, GearError):
        return table.columns[DISTANCE.name].number(DISTANCE, row)
    return float("nan")


def _refuse_count(count: int) -> None:
    if not count:
        raise GearError("stages has a header and no stage beneath it; fill in a row for each")
    if count > MOST_STAGES:
        raise GearError(
            f"stages has {count:,} rows, and a train has at most {MOST_STAGES}; for a table of "
            "separate pairs, use GEAR_RESULT or gearxl batch",
            NUM,
        )


def _refuse_disorder(table: Table, filled: list[int]) -> None:
    """A table that was sorted by another column is another train."""
    if _NUMBER.name in table.columns:
        texts = [str(table.columns[_NUMBER.name].cells[row]).strip() for row in filled]
        numbers = [float(text) for text in texts if text.removesuffix(".0").isdecimal()]
        if numbers != sorted(numbers):
            raise GearError("the stages are not in the order of their numbers; sort the rows")


def _row(inputs: dict[str, Column], row: int, number: int, library: Library) -> dict[str, Column]:
    own = {}
    for name, column in inputs.items():
        cell = column.cells[row]
        if not (is_blank(cell) or (name in _OF_SOME_KINDS and str(cell).strip() in _DASHES)):
            own[name] = Column([cell], column.unit, column.mark)
            try:
                read_cell(STAGE_COLUMNS[name], column, cell, library)
            except GearError as error:
                raise in_cell(number, name, str(error), error.code) from None
    return own


def in_cell(stage: int, column: str, words: str, code: str = VALUE) -> GearError:
    return GearError(f"stage {stage}, column {column}: {words}", code)


def _unread(table: Table) -> list[Note]:
    names = [
        quoted(cell)
        for index, cell in enumerate(table.header)
        if not (index in table.headings or is_blank(cell) or _is_quiet(cell))
    ]
    template = "these columns of stages name no input, and are not read: {names}"
    return [note(WARNING, template, names=listed(names, "and"))] if names else []


def _is_quiet(header: object) -> bool:
    return key(str(header).split("[")[0]) in _QUIET
