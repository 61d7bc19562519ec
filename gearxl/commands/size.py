"""gearxl size"""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from gearxl.commands.design_flags import call_from, library_from
from gearxl.commands.options import CURVES, MATERIALS, PATH, SET
from gearxl.commands.terminal import DONE, FLAWED, note, say, say_lines, show
from gearxl.functions.arguments import Call
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.cells import GearError, Grid
from gearxl.reading.grids import as_grid
from gearxl.studies.sizing import space
from gearxl.studies.sizing.judging import NothingFits
from gearxl.studies.train_sizing import task
from gearxl.studies.train_sizing.pairs import STAGE_RATIOS
from gearxl.tables.result_files import ResultColumn, write_table

# What fits a terminal, under short headers.
_BRIEF = {
    "stage": "stage",
    "z1": "z1",
    "z2": "z2",
    "module": "m",
    "face_width": "b",
    "helix_angle": "helix",
}
_BRIEF |= {"x1": "x1", "x2": "x2", "pinion": "pinion", "wheel": "wheel", "center_distance": "a"}
_BRIEF |= {"shaft_distance": "a", "volume": "volume"}
_BRIEF |= {"margin": "margin", "governing": "governs", "verdict": "verdict"}
_BRIEF |= {"not_checked": "unchecked", "estimated": "estimated"}


def brief(candidates: Grid) -> Grid:
    short = {name: title for name, title in _BRIEF.items() if name in candidates[0]}
    columns = [candidates[0].index(name) for name in short]
    rows = [[row[column] for column in columns] for row in candidates[1:]]
    return [
        [*short.values()],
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


_REQUIREMENT = {
    "torque": "At gear 1, in N·m.",
    "power": "In kW, in place of --torque.",
    "output-torque": "At the last gear, in N·m, in place of --torque.",
    "speed": "Of gear 1, in rpm.",
    "ratio": "z2 / z1, such as 3 or 3:1.",
    "hours": "The required life, in h. Not needed at speed 0.",
    "ratio-tolerance": "As a share, or in %.  [default: 2 %]",
    "center-distance": "To be met exactly, in mm.",
    "pinion": (
        "Materials to try, with commas.  [default: steel, or each generic polymer if --wheel "
        "is a metal]"
    ),
    "wheel": "Likewise.  [default: each generic polymer, or steel if --pinion is a polymer]",
    "count": "How many candidates.  [default: 10]",
    "stages": "Size a train, of 1 to 5 stages or of auto. gearxl rate --stages reads its table.",
}


def _requirement_options(command: Callable[..., int]) -> Callable[..., int]:
    for name, text in reversed(_REQUIREMENT.items()):
        command = click.option(f"--{name}", multiple=True, metavar="VALUE", help=text)(command)
    return command


@click.command()
@_requirement_options
@SET
@MATERIALS
@CURVES
@click.option("-o", "--output", type=PATH, help="Also write the candidates, as .csv or .xlsx.")
def size(
    flags: Sequence[str],
    materials: Path | None,
    curves: Path | None,
    output: Path | None,
    **named: Sequence[str],
) -> int:
    """Find the smallest gear pairs, or the smallest train, to meet a requirement.

    --set takes any input, and max_center_distance, max_face_width and max_diameter. Repeat it to
    list values to try: --set module=2 --set module=2.5
    """

    if named["stages"] and named["count"]:
        raise GearError("--count is for pairs; for the second best train, give --set rank=2")
    given = [f"{name}={value}" for name, values in named.items() for value in values]
    function = FUNCTIONS["GEAR_SIZE_TRAIN" if named["stages"] else "GEAR_SIZE"]
    ratio, library = task.RATIO if named["stages"] else space.RATIO, library_from(materials, curves)
    call = call_from(function, [*given, *flags], library, ratio, lists=True)
    if not call.given.keys() & {"ratio", "z2"}:
        raise GearError("ratio is missing; give --ratio")
    if not named["stages"] and _wants_a_train(call):
        note(["a ratio this large makes smaller gears in several stages; add --stages auto"])
    try:
        answer = function.run(call)
    except NothingFits as error:
        say(f"error: {error}")
        return FLAWED
    candidates = as_grid(answer.value)
    if output:
        write_candidates(output, candidates)
    show(brief(candidates) if sys.stdout.isatty() else candidates)
    say_lines("warning", answer.warnings)
    return DONE


def _wants_a_train(call: Call) -> bool:
    gearing = INPUTS["gearing"]
    return abs(call.number(space.RATIO)) > STAGE_RATIOS[1] and call.choice(gearing) == "parallel"
