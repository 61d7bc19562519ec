"""The train that sizing offers, as a table of stages, rated as its user would rate it."""

from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np

from gearxl.materials.library import Library
from gearxl.rating.engine.wording import estimate_lines
from gearxl.rating.inputs.designs import GEARS
from gearxl.reading.blocks import Column
from gearxl.reading.cells import NUM, Cell, Grid
from gearxl.studies.sizing.judging import NothingFits
from gearxl.studies.train_sizing.choice import Train
from gearxl.studies.train_sizing.refusal import why_none
from gearxl.studies.train_sizing.search import smallest, with_materials
from gearxl.studies.train_sizing.task import RANK, read_task
from gearxl.studies.trains.rating import STAGE_OUTPUTS, TrainRating
from gearxl.studies.trains.table import BEARINGS, read_stages

_INPUTS = ("z1", "z2", "module", "face_width", "helix_angle", "x1", "x2", *GEARS, "load_model")
# Not center_distance: as an input, that would say where the user has put the shafts.
COLUMNS = ("stage", *_INPUTS, "ratio", "shaft_distance", "volume", "margin", "governing")


@np.errstate(all="ignore")
def size_train(
    columns: Mapping[str, Column], library: Library, ratio: float, options: Mapping[str, float]
) -> tuple[Grid, list[str]]:
    """A row of COLUMNS for each stage, and the warnings."""
    tasks = with_materials(read_task(columns, library, ratio, options), columns)
    design = {name: column for name, column in columns.items() if name != "diametral_pitch"}
    design[BEARINGS.name] = Column([options[BEARINGS.name]])
    rank = int(options[RANK.name])
    offers = list(islice(_passing(smallest(tasks), design), rank))
    if not offers:
        raise NothingFits(f"no train passes: {why_none(tasks)}", NUM)
    if len(offers) < rank:
        raise NothingFits(f"rank = {rank} is past the last train; give up to {len(offers)}", NUM)
    train, rating = offers[-1]
    ratios, distances = train.pairs.z2 / train.pairs.z1, train.pairs.distance * train.modules
    sizes = np.array([ratios, distances.round(9), train.volumes]).T.tolist()
    rows: Grid = [
        [n + 1.0, *row, *sizes[n], *(STAGE_OUTPUTS[name].value(rating, n) for name in COLUMNS[-2:])]
        for n, row in enumerate(_rows(train))
    ]
    return rows, rating.said(["verdict"]).warnings + estimate_lines(rating.meshes.statement)


def _rows(train: Train) -> Grid:
    base = train.task.base
    own = train.pairs.inputs() | {"module": train.modules, "face_width": train.widths}
    shared: list[Cell] = [*(base.library.names[int(base[gear][0])] for gear in GEARS), "lines"]
    return [[*row, *shared] for row in (np.array([own[n] for n in _INPUTS[:7]]).T + 0.0).tolist()]


def _passing(
    trains: list[Train], design: Mapping[str, Column]
) -> Iterator[tuple[Train, TrainRating]]:
    for train in trains:
        rating = TrainRating(design, read_stages([_INPUTS, *_rows(train)], train.task.base.library))
        if str(rating.cell("verdict")).startswith("OK"):
            yield train, rating
