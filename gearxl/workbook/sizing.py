"""GEAR_SIZE for the command line."""

from collections.abc import Sequence
from pathlib import Path

from gearxl.design.cells import Cell, GearError, Grid
from gearxl.design.headers import Vocabulary
from gearxl.design.outputs import OUTPUTS
from gearxl.design.tables import Column
from gearxl.functions.arguments import Answer, Call
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.studies.size_space import RATIO
from gearxl.workbook.result_files import ResultColumn, write_table
from gearxl.workbook.settings import parse_settings
from gearxl.workbook.table_files import read_materials

# What fits a terminal, under short headers.
_BRIEF = {"z1": "z1", "z2": "z2", "module": "m", "face_width": "b", "helix_angle": "helix"}
_BRIEF |= {"x1": "x1", "x2": "x2", "pinion": "pinion", "wheel": "wheel", "center_distance": "a"}
_BRIEF |= {"margin": "margin", "governing": "governs", "not_checked": "unchecked"}


def size_from_flags(flags: Sequence[str], materials: Path | None) -> Answer:
    """A repeated name lists several values."""
    function = FUNCTIONS["GEAR_SIZE"]
    names = Vocabulary([*function.design_names.fields.values(), RATIO], "input")
    call, listed = Call(function), dict[str, list[Cell]]()
    if materials:
        call.library = read_materials(materials)[0]
    for setting in parse_settings(flags):
        heading = names.require(setting.name)
        field, text = heading.field, str(setting.value)
        value = field.unchecked(text, heading.unit, setting.mark) if field.numeric else text
        listed.setdefault(field.name, []).append(value)
    for name in ("ratio", "hours"):
        if name not in listed:
            raise GearError(f"{name} is missing; give --{name}")
    call.given = {name: (Column(cells), (len(cells), 1)) for name, cells in listed.items()}
    return function.run(call)


def brief(candidates: Grid) -> Grid:
    columns = [candidates[0].index(name) for name in _BRIEF]
    rows = [[row[column] for column in columns] for row in candidates[1:]]
    return [
        [*_BRIEF.values()],
        *(
            [round(c, 4 if abs(c) < 1 else 2) if isinstance(c, float) else c for c in row]
            for row in rows
        ),
    ]


def write_candidates(path: Path, candidates: Grid) -> None:
    columns = zip(*candidates, strict=True)
    write_table(
        path, [ResultColumn(str(name), cells, OUTPUTS.get(str(name))) for name, *cells in columns]
    )
