"""The profile shifts that serve a goal best, among sound gears.

Goals have kinks and cliffs, so nothing here uses a gradient: a scan finds the hills, and finer
and finer scans climb the highest few.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import RACK
from gearxl.rating.answers import margins
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import WARNING, note
from gearxl.rating.engine.wording import clause, lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair.mesh import DRAWN, geometry
from gearxl.rating.pair.soundness import soundness
from gearxl.reading.cells import NA, NUM, GearError
from gearxl.reading.fields import Field

VARY = Field(
    "vary",
    "What to vary",
    choices=("height", "split", "both", "tip_relief"),
    synonyms=(("relief", "tip_relief"),),
)
GOAL = Field(
    "goal", "Goal", choices=("life", "pmax", "abrasion", "abrasion_life", "transmission_error")
)

_REACH = INPUTS["x1"].high
_INSIDE = 1e-7  # keeps an optimum that lies on a limit on its sound side
# A finer step would let rounding choose between neighbours, differently on each processor.
_FINEST = 3e-6
_ZOOM = np.linspace(-1, 1, 9)


@dataclass(frozen=True)
class Optimum:
    """What is varied, of each gear, and the goal's value."""

    first: float
    second: float
    value: float
    warnings: list[str]


def optimise(design: Designs, vary: str, goal: str) -> Optimum:
    if goal == "transmission_error":
        raise GearError('shifts are not searched for transmission_error; vary "tip_relief"')
    with np.errstate(all="ignore"):
        Rating(design).require(DRAWN)
        refuse_fixed(design, "the search")
        x1, x2, score = _search(design, vary, partial(_score, design, goal, False))
        if score <= 0:
            mend = "use more teeth" if vary == "both" else 'use more teeth, or vary "both"'
            raise GearError(
                "no profile shift gives sound gears: each one undercuts, thins the tips, jams or "
                f"loses contact; {mend}, or check center_distance",
                NUM,
            )
        best = Rating(design.varied(x1=x1, x2=x2))
        if margins.strength_margin(best)[0] < 1:
            x1, x2, score = _search(design, vary, partial(_score, design, goal, True))
            if score <= 0:
                verdict = results_of(best, [OUTPUTS["verdict"]]).values["verdict"][0]
                raise GearError(
                    "no profile shift makes the teeth strong enough; use larger gears or a "
                    f"stronger material. At the goal's best shifts, the verdict is {verdict}",
                    NUM,
                )
            best = Rating(design.varied(x1=x1, x2=x2))
        results = results_of(best, [OUTPUTS[goal]])
        value, notes = results.require(goal), results.distinct_notes()
        _refuse_unchecked(best)
        if soundness(geometry(best))[0] < 1e-4 or margins.strength_margin(best)[0] < 1 + 1e-4:
            caution = "the optimum lies on a limit of sound gears; check the rounded shifts"
            notes.append(note(WARNING, caution))
    return Optimum(x1, x2, value, lines(notes))


def _search(
    design: Designs, vary: str, score: Callable[[Floats, Floats], Floats]
) -> tuple[float, float, float]:
    def along(sums: Floats, scan: int, hills: int) -> tuple[Floats, Floats]:
        return _highest(lambda x1: score(x1, sums[:, None] - x1), sums.size, _REACH, scan, hills)

    def best_of_sums(sums: Floats) -> Floats:
        return along(sums[0], scan=121, hills=2)[1][None]

    rack = design["z2"][0] >= RACK  # it has no shift of its own
    if vary == "both" and not rack:
        total = _highest(best_of_sums, 1, 2 * _REACH, scan=241, hills=3)[0]
    else:
        total = design["x1"] + design["x2"] if vary == "split" else np.zeros(1)
    x1, height = along(total, scan=24_001, hills=8)
    return x1.item(), 0.0 if rack else (total - x1).item(), height.item()


def _refuse_unchecked(best: Rating) -> None:
    """Static strength must be known, and fatigue too once there are hours to judge it for."""
    design = best.designs
    if np.isnan(design["speed"][0]):
        best = Rating(design.varied(speed=0.0))
    judged = margins.OF_STRENGTH if design["hours"][0] >= 0 else margins.NAMES == "static"
    gaps = margins.unchecked(best) & judged[:, None]
    if gaps.any():
        why = clause(margins.first_reason(best, gaps).each()[0])
        raise GearError(f"the search offers no gear whose strength is unchecked: {why}", NA)


def refuse_fixed(design: Designs, searcher: str) -> None:
    """Given tips suit only one shape of tooth, and explicit blocks are too slow to search with."""
    if design.chose("method", "loaded")[0]:
        raise GearError(
            f'{searcher} tries thousands of pairs, too many for method "loaded"; search with '
            'method "auto", and rate the result with "loaded"'
        )
    for name in ("tip_diameter1", "tip_diameter2", "block_hours"):
        if not np.isnan(design[name][0]):
            raise GearError(f"{searcher} cannot hold {name} fixed; leave it blank")


def _score(design: Designs, goal: str, strong: bool, x1: Floats, x2: Floats) -> Floats:
    """Above zero for sound gears, and higher for better. Below, it rises towards sound ones."""
    trials = design.varied(x1.size, x1=x1, x2=x2)
    scores = np.empty(x1.size)
    for rows, chunk in trials.chunks():
        within = _REACH - np.abs(chunk.pair("x")).max(axis=0)
        score = np.maximum(np.minimum(soundness(geometry(Rating(chunk))), within) - _INSIDE, -1e9)
        sound = np.flatnonzero(score > 0)
        if sound.size:
            rating = Rating(chunk.part(sound))
            value = OUTPUTS[goal].value(rating)
            merit = value if goal.endswith("life") else 1 / value
            # Where data are lacking, any sound pair will do: evaluating it then says why.
            score[sound] = np.nan_to_num(merit, nan=np.finfo(float).tiny)
            if strong:
                short = margins.strength_margin(rating) - 1 - _INSIDE
                score[sound] = np.where(short > 0, score[sound], short)
        scores[rows] = score
    return scores.reshape(x1.shape)


def _highest(
    score: Callable[[Floats], Floats], lines: int, reach: float, scan: int, hills: int
) -> tuple[Floats, Floats]:
    """The best position within ±`reach` on each of `lines`, and its score."""
    grid = np.linspace(-reach, reach, scan)
    values = score(np.tile(grid, (lines, 1)))
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    tops = np.where((values >= padded[:, :-2]) & (values >= padded[:, 2:]), values, -np.inf)
    centres = grid[np.argsort(-tops, axis=1, kind="stable")[:, :hills]]
    step = grid[1] - grid[0]
    while step > _FINEST:
        trials = centres[:, :, None] + step * _ZOOM
        values = score(trials.reshape(lines, -1)).reshape(trials.shape)
        centres = np.take_along_axis(trials, values.argmax(axis=2)[:, :, None], axis=2)[:, :, 0]
        step /= 4
    heights = values.max(axis=2)
    return centres[np.arange(lines), heights.argmax(axis=1)], heights.max(axis=1)
