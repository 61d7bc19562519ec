"""Each stage's inputs: its own cells, an idler's from the stage before, and else the design's."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from gearxl.core.geometry import RACK
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import WARNING, Note, note
from gearxl.rating.inputs.designs import Designs, read_cell
from gearxl.rating.inputs.fields import INPUTS, LOADS, TOLERANCES
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.kinds.ring import Ring
from gearxl.rating.pair.unused import idle_inputs
from gearxl.reading.blocks import Column
from gearxl.reading.cells import GearError, is_blank
from gearxl.reading.names import listed
from gearxl.studies.planetary import plan
from gearxl.studies.trains.table import (
    BEARINGS,
    IDLER,
    MATERIALS,
    STAGE_COLUMNS,
    StageTable,
    in_cell,
)

Cells = dict[str, Column]

_AT_THE_INPUT, _AT_THE_OUTPUT = ("torque", "power"), ("output_torque", "force")
_OF_THE_TRAIN = (*LOADS, "speed", "peak_torque")
_PITCHES = ("module", "diametral_pitch", "axial_module")
_OF_PLANETS = frozenset(field.name for field in plan.FIELDS)
# An idler's inputs, and their names in the stage before.
_OF_AN_IDLER = {name: name[:-1] + "2" for name in INPUTS.fields if name.endswith("1")}
_OF_AN_IDLER |= {"pinion": "wheel"}
_OF_AN_IDLER |= {name: name for name in ("helix_angle", "pressure_angle", *_PITCHES)}


@dataclass(frozen=True)
class StageInputs:
    """`design` has the train's speed and load. `bearings` is NaN if they are left out."""

    design: Designs
    planets: Cells | None
    idler: bool
    bearings: float


def stage_inputs(
    design: Mapping[str, Column], table: StageTable
) -> tuple[list[StageInputs], list[Note]]:
    """`design` has one cell for each input and option."""
    named = (design[name].cells for name in MATERIALS if name in design)
    library = table.library.knowing(cell for cells in named for cell in cells)
    overruled = [name for name in design if all(name in row for row in table.rows)]
    shared = _filled({n: column for n, column in design.items() if n not in overruled}, library)
    shared, notes = _with_the_load(shared, table.rows)
    notes += _in_vain({name: design[name] for name in overruled}, table.rows, library)
    rows = [{n: c for n, c in row.items() if n not in _OF_THE_TRAIN} for row in table.rows]
    merged: list[Cells] = []
    for number, own in enumerate(rows, 1):
        cells = _inherited(shared, own) | own
        if _is_idler(own):
            cells = _with_an_idler(cells, own, merged[-1] if merged else None, number, library)
        for name in sorted(own.keys() & _OF_PLANETS) if plan.Z_RING.name not in cells else ():
            raise in_cell(number, name, "it is for a planetary stage; give z_ring, or clear it")
        merged.append(cells)
    if not any(plan.Z_RING.name in cells for cells in merged):
        template = "the input {name} is ignored, as no stage has a z_ring"
        notes += [note(WARNING, template, name=n) for n in sorted(shared.keys() & _OF_PLANETS)]
    stages = [_read(cells, library) for cells in merged]
    return _without_the_idle(stages, rows), [*notes, *_unjudged_fits(stages)]


def _unjudged_fits(stages: Sequence[StageInputs]) -> Iterator[Note]:
    """Where there are parallel stages, no other warning says so."""
    parallel = [stage.design.chose("gearing", "parallel")[0] for stage in stages]
    template = "stage {number}'s fit is not judged, as the tolerances are for parallel gears only"
    for number, stage in enumerate(stages, 1):
        toleranced = any(stage.design.given(name)[0] for name in TOLERANCES)
        if toleranced and any(parallel) and not parallel[number - 1]:
            yield note(WARNING, template, number=number)


def _filled(design: Mapping[str, Column], library: Library) -> Cells:
    """A fault here is no stage's."""
    filled = {}
    for name, column in design.items():
        if len(column.cells) != 1:
            raise GearError(f"a train takes one value of {name}; give it as a column of stages")
        foreign = name in INPUTS.fields and column.is_foreign(INPUTS[name])
        if not (is_blank(column.cells[0]) or foreign):
            read_cell(STAGE_COLUMNS[name], column, column.cells[0], library)
            filled[name] = column
    return filled


def _in_vain(design: Cells, rows: Sequence[Cells], library: Library) -> Iterator[Note]:
    """Not for a list of values that sizing tried, nor for a default that a template holds."""

    def value(name: str, column: Column) -> float:
        return read_cell(STAGE_COLUMNS[name], column, column.cells[0], library)

    template = "the design's {name} is ignored, as every stage has its own; change that column"
    for name, column in design.items():
        with suppress(GearError):
            if len(column.cells) == 1 and not is_blank(column.cells[0]):
                given, default = value(name, column), value(name, Column([None]))
                if given != default and any(value(name, row[name]) != given for row in rows):
                    yield note(WARNING, template, name=name)


def _with_the_load(shared: Cells, rows: Sequence[Cells]) -> tuple[Cells, list[Note]]:
    """The first row may give the input's speed and load, and the last the load at the output."""
    first = {n: rows[0][n] for n in (*_AT_THE_INPUT, "speed", "peak_torque") if n in rows[0]}
    if first.keys() & LOADS:
        shared = {name: column for name, column in shared.items() if name not in LOADS}
    shared = shared | first
    last = {n: rows[-1][n] for n in _AT_THE_OUTPUT if n in rows[-1] and not shared.keys() & LOADS}
    ignored = {
        name
        for number, row in enumerate(rows)
        for name in row.keys() & _OF_THE_TRAIN
        if not ((number == 0 and name in first) or (row is rows[-1] and name in last))
    }
    template = (
        "the {names} of single stages are ignored, as each stage is driven by the one before; "
        "give the train's in the design"
    )
    names = listed([name for name in _OF_THE_TRAIN if name in ignored] or [""], "and")
    return shared | last, [note(WARNING, template, names=names)] * bool(ignored)


def _inherited(shared: Cells, own: Cells) -> Cells:
    """What a row gives in another way, the design does not give it."""
    replaced = set(_PITCHES) if own.keys() & _PITCHES else set()
    if "gearing" in own:
        kind = INPUTS["gearing"].choice(own["gearing"].cells[0])
        if kind in ("worm", "bevel") or (kind == "crossed" and "worm_diameter" in own):
            replaced.add("helix_angle")
    return {name: column for name, column in shared.items() if name not in replaced}


def _is_idler(cells: Cells) -> bool:
    return IDLER.name in cells and IDLER.choice(cells[IDLER.name].cells[0]) == "yes"


def _designs(cells: Cells, library: Library) -> Designs:
    return Designs.read({n: c for n, c in cells.items() if n in INPUTS.fields}, 1, library)


def _with_an_idler(
    cells: Cells, own: Cells, before: Cells | None, number: int, library: Library
) -> Cells:
    if before is None:
        words = "the first stage has none before it; mark the row in which the idler drives"
        raise in_cell(number, IDLER.name, words)
    first, second = _designs(before, library), _designs(cells, library)
    parallel = all(each.chose("gearing", "parallel")[0] for each in (first, second))
    if not parallel or plan.Z_RING.name in (*before, *cells) or not -1 < first["z2"][0] < RACK:
        words = "an idler is an external gear between two parallel pairs; clear it"
        raise in_cell(number, IDLER.name, words)
    for name in sorted(own.keys() & _OF_AN_IDLER.keys()):
        theirs, ours = first[_OF_AN_IDLER[name]], second[name]
        if name in _PITCHES:
            theirs, ours = gearing.module(Rating(first)), gearing.module(Rating(second))
        elif name == "helix_angle":
            theirs, ours = abs(theirs), abs(ours)
        if not np.isclose(theirs, ours, rtol=1e-4)[0]:
            words = (
                f"the idler is gear 2 of stage {number - 1}, whose {_OF_AN_IDLER[name]} differs; "
                "give it there, and leave it blank here"
            )
            raise in_cell(number, name, words)
    kept = {name: column for name, column in cells.items() if name not in _OF_AN_IDLER}
    kept |= {name: before[other] for name, other in _OF_AN_IDLER.items() if other in before}
    return {name: before[name] for name in before.keys() & {"face_width"}} | kept


def _read(cells: Cells, library: Library) -> StageInputs:
    planets = (
        {n: cells[n] for n in cells.keys() & _OF_PLANETS} if plan.Z_RING.name in cells else None
    )
    bearings = cells[BEARINGS.name].number(BEARINGS) if BEARINGS.name in cells else np.nan
    return StageInputs(_designs(cells, library), planets, _is_idler(cells), bearings)


def _idle(stage: StageInputs) -> set[str]:
    names = {name for name, rows, _ in idle_inputs(Rating(stage.design)) if rows[0]}
    if stage.planets is not None:  # its design is only the sun's mesh
        names &= Ring.ignores
    return names | ({"shaft_angle"} if stage.design.chose("gearing", "parallel")[0] else set())


def _without_the_idle(stages: Sequence[StageInputs], rows: Sequence[Cells]) -> list[StageInputs]:
    """An input of the design that one stage uses draws no warning from the others."""
    idle = [_idle(stage) for stage in stages]
    in_all = set.intersection(*idle)
    return [
        replace(stage, design=stage.design.varied(None, **dict.fromkeys(own - in_all - row.keys())))
        for stage, own, row in zip(stages, idle, rows, strict=True)
    ]
