"""Sizing: the smallest sound gear pairs that pass the verdict.

Shapes are tried by ascending centre distance. A cheap upper bound on the margins sets most aside,
and never one that would pass, so the result equals that of trying them all.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, take
from gearxl.core.geometry import RACK
from gearxl.materials.library import Library
from gearxl.rating.answers import margins, verdict
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import ESTIMATE, Amount, Note
from gearxl.rating.engine.wording import figure, lines
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.reading.blocks import Column
from gearxl.reading.cells import NUM, Cell, CellError, GearError, Grid
from gearxl.studies.sizing import space
from gearxl.studies.sizing.judging import (
    OBSTACLES,
    NothingFits,
    is_sound,
    margins_of,
    mend_for,
    screening,
    shared_inputs,
)
from gearxl.studies.sizing.pairings import pairings
from gearxl.studies.sizing.space import Shapes

_NUMBERS = ("z1", "z2", "module", "face_width", "helix_angle", "x1", "x2")
_RESULTS = ("center_distance", "ratio", "pmax", "life", "margin", "governing", "not_checked")
_FIRST_CRITERIA = ("wear", "temperature", "root", "flank", "deflection")
_MARGINS = [f"{name}_margin" for name in dict.fromkeys((*_FIRST_CRITERIA, *margins.NAMES))]
_LATER = ("life_low", "estimated", "verdict")
_ANGLED = ("gearing", "shaft_angle", "worm_diameter")
COLUMNS = (
    *_NUMBERS,
    *GEARS,
    "method",
    "load_model",
    *_RESULTS,
    *_MARGINS[:5],
    *_LATER,
    *_MARGINS[5:],
    *_ANGLED,
)

NEAR = 1.1  # centre distances within this ratio make two of a family near-duplicates
_SHAPES_AT_ONCE = 2048
_SCREENED_AT_ONCE = 64 * _SHAPES_AT_ONCE  # shapes times pairs of materials, to fit in memory
_TRIALS_AT_ONCE = 128
_BY_NARROWING = 0.7  # a margin that half the width cannot raise to 1


@dataclass(frozen=True)
class Trials:
    shapes: Shapes
    face_width: Floats
    pinion: Floats
    wheel: Floats

    def designs(self, base: Designs) -> Designs:
        own = {name: getattr(self, name) for name in ("face_width", *GEARS)}
        return base.varied(self.pinion.size, **own, **self.shapes.inputs())

    def resembles(self, chosen: "Trials") -> Mask:
        """The same materials, module and kind of teeth, and barely larger."""
        alike = (self.pinion == chosen.pinion) & (self.wheel == chosen.wheel)
        alike &= (self.shapes.helix_angle == 0) == (chosen.shapes.helix_angle == 0)
        alike &= self.shapes.module == chosen.shapes.module
        return alike & (self.shapes.distance < NEAR * chosen.shapes.distance)


class _Search:
    def __init__(self, base: Designs, widths: Floats, limits: Mapping[str, float]):
        self.base, self.widths, self.limits = base, widths, limits
        self.chosen: list[Trials] = []
        self.nearest: tuple[float, Trials] | None = None

    @property
    def done(self) -> bool:
        return len(self.chosen) >= self.limits["count"]

    def _widths(self, shapes: Shapes) -> Floats:
        return space.face_widths(self.base, shapes, self.widths, self.limits["max_face_width"])

    def consider(self, shapes: Shapes, materials: Floats) -> None:
        shape, pairing = np.indices((shapes.z1.size, materials.shape[1])).reshape(2, -1)
        widest = Trials(
            take(shapes, shape), self._widths(shapes)[-1, shape], *materials[:, pairing]
        )
        hopeful = self._hopeful(self._fresh(widest))
        widths = self._widths(hopeful.shapes)
        each = take(hopeful, np.tile(np.arange(hopeful.pinion.size), len(widths)))
        each.face_width[:] = widths.ravel()
        pending = self._screened(each)
        pending = take(pending, np.lexsort((pending.face_width, pending.shapes.distance)))
        while pending.pinion.size and not self.done:
            last = min(_TRIALS_AT_ONCE, pending.pinion.size) - 1
            ties = pending.shapes.distance == pending.shapes.distance[last]
            end = np.flatnonzero(ties & (pending.face_width == pending.face_width[last]))[-1] + 1
            self._choose(take(pending, np.arange(end)))
            pending = self._fresh(take(pending, np.arange(end, pending.pinion.size)))

    def _hopeful(self, widest: Trials) -> Trials:
        """The bound only grows with the face width, but a metal pair's load factors grow too."""
        least, metals = (
            self._least_margin(widest, screening),
            service.metal_pair(Rating(widest.designs(self.base))),
        )
        return take(widest, np.flatnonzero(least >= np.where(metals, _BY_NARROWING, 1)))

    def _fresh(self, trials: Trials) -> Trials:
        fresh = np.ones(trials.pinion.size, dtype=bool)
        for chosen in self.chosen:
            fresh &= ~trials.resembles(chosen)
        return take(trials, np.flatnonzero(fresh))

    def _least_margin(self, trials: Trials, kind: Callable[[Designs], Rating]) -> Floats:
        least = margins_of(trials.designs(self.base), kind).min(axis=0)
        failing = np.where(least < 1, least, -1)
        if (least < 1).any() and (self.nearest is None or failing.max() > self.nearest[0]):
            self.nearest = failing.max(), take(trials, np.array([failing.argmax()]))
        return least

    def _screened(self, trials: Trials) -> Trials:
        return take(trials, np.flatnonzero(self._least_margin(trials, screening) >= 1))

    def _choose(self, trials: Trials) -> None:
        sound = is_sound(Rating(trials.designs(self.base)))
        margin = np.where(sound, self._least_margin(trials, Rating), 0)
        order = np.lexsort((-margin, trials.face_width, trials.shapes.distance))
        passing = take(trials, order[margin[order] >= 1])
        while passing.pinion.size and not self.done:
            self.chosen.append(take(passing, np.zeros(1, dtype=np.intp)))
            passing = take(passing, np.flatnonzero(~passing.resembles(self.chosen[-1])))


def size_gears(
    columns: Mapping[str, Column], library: Library, ratio: float, limits: Mapping[str, float]
) -> tuple[Grid, list[str]]:
    """A row of COLUMNS for each candidate, and their warnings."""
    lists = space.listed_numbers(columns)
    if ratio != ratio and not (lists["z2"] >= RACK).any():
        raise GearError("ratio is blank; give z2 / z1, such as 3")
    base = shared_inputs(columns, library)
    with np.errstate(all="ignore"):
        search = _Search(base, lists["face_width"], limits)
        groups = pairings(base, columns, lists["z2"].max(initial=0) >= RACK)
        shapes = space.sound_shapes(base, lists, ratio, limits)
        narrow = lists["face_width"].size and lists["face_width"][0] > limits["max_face_width"]
        if narrow or not shapes.z1.size:
            raise NothingFits(
                "no sound gear pair fits the sizes given; relax center_distance, the size limits "
                "or ratio_tolerance, or leave more inputs blank",
                NUM,
            )
        most = max(group.shape[1] for group in groups)
        at_once = min(_SHAPES_AT_ONCE, _SCREENED_AT_ONCE // most + 1)
        for materials, rows in product(groups, _slices(shapes.distance, at_once)):
            if search.done:
                break
            search.consider(take(shapes, rows), materials)
        if not search.chosen and search.nearest:
            raise _obstacle(search.nearest[1], base)
        described = [_describe(chosen, base) for chosen in search.chosen]
    return [row for row, _ in described], lines(each for _, notes in described for each in notes)


def _slices(distance: Floats, size: int) -> Iterator[Ints]:
    """Runs of shapes that never part equal distances."""
    first = 0
    while first < distance.size:
        last = min(first + size, distance.size) - 1
        end = int(np.searchsorted(distance, distance[last], side="right"))
        yield np.arange(first, end)
        first = end


def _obstacle(nearest: Trials, base: Designs) -> NothingFits:
    design = nearest.designs(base)
    each = margins_of(design, Rating)[:, 0]
    names = [base.library.names[int(design[gear][0])] for gear in GEARS]
    z1, z2, module, width = (design[name][0] for name in _NUMBERS[:4])
    obstacle = OBSTACLES[each.argmin()]
    return NothingFits(
        f"no candidate passes: {obstacle} is in the way. A near miss, "
        f"z {z1:g}/{'rack' if z2 >= RACK else f'{z2:g}'}, module {module:g}, "
        f"{figure(Amount(width, 'mm'), base.first_in_inch)} wide, {names[0]} on {names[1]}, has a "
        f"margin of {np.floor(each.min() * 100) / 100:.2f}; {mend_for(obstacle)}",
        NUM,
    )


def _describe(chosen: Trials, base: Designs) -> tuple[list[Cell], list[Note]]:
    design = chosen.designs(base)
    rating = Rating(design)
    checks = {f"{name}_margin": f"{name}_check" for name in margins.NAMES}
    names = (*_RESULTS, *_LATER, *checks, *checks.values())
    results = results_of(rating, [OUTPUTS[name] for name in names])
    cells = {name: results.cells(name)[0] for name in names}
    cells |= {margin: cells[word] for margin, word in checks.items() if cells[word] != "passed"}
    for name in ("life", "life_low"):
        cells[name] = cells["wear_check"] if isinstance(cells[name], CellError) else cells[name]
    cells |= {name: "does not apply" for name in ("pmax",) if kinds.lacks(rating, name)[0]}
    cells |= {name: "" for name in ("center_distance",) if kinds.lacks(rating, name)[0]}
    cells |= {name: design[name].item() if design.given(name)[0] else "" for name in _ANGLED}
    cells["margin"] = margins.least_margin(rating).item()
    cells["governing"] = margins.NAMES[verdict.governing(rating)[0]]
    cells["verdict"] = verdict.words(rating)[0]
    cells |= {name: design[name].item() for name in _NUMBERS}
    if design["z2"][0] >= RACK:
        cells |= {"z2": "rack", "ratio": "does not apply"}
    cells |= {gear: base.library.names[int(design[gear][0])] for gear in GEARS}
    cells |= {n: INPUTS[n].choices[int(design[n][0])] for n in ("method", "load_model", "gearing")}
    notes = results_of(rating, [OUTPUTS["verdict"]]).distinct_notes()
    stated = (each for each in verdict.statement(rating).each()[0] if each.kind.code == ESTIMATE)
    return [cells[name] for name in COLUMNS], [*stated, *notes]
