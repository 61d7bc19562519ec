"""The largest torque that meets every criterion that has data."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats, Ints
from gearxl.rating.answers import margins, verdict
from gearxl.rating.answers.margins import NAMES, OF_STRENGTH
from gearxl.rating.answers.verdict import VERDICT
from gearxl.rating.engine.checks import Findings, Rating, check, errors_among, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import THREAT
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import HOURS, KINDS, SPEED
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.reading.cells import NA

_AIM = 2e-9  # of the margin's logarithm: just on the passing side
_LOADED_AIM = 2e-6  # well above what the loaded mesh's own iteration leaves open
_LONGEST_STEP = 6.0
_LOWEST = -20.0  # a billionth of the first guess counts as no torque at all
_MOST_ROUNDS = 100


def _first_guess(r: Rating) -> Floats:
    """For about 6 MPa at the root."""
    layout = mesh.geometry(r).layout
    return 2 * layout.face_width * layout.module * service.radius(r)


def _without_loaded_wear(designs: Designs) -> Rating:
    r = Rating(designs)
    r.known[loaded_wear.life] = np.full(designs.count, np.nan)
    return r


def _solve(
    designs: Designs, guess: Floats, rows: Ints, kind: Callable[[Designs], Rating] = Rating
) -> Floats:
    """Each margin is nearly a power of the torque, so secants on log-log axes find it in a few
    rounds. A bracket catches the rest. The result is the highest torque that was seen to pass."""
    result = np.zeros(designs.count)
    at, low, high = np.zeros(rows.size), np.full(rows.size, -np.inf), np.full(rows.size, np.inf)
    aims = np.where(designs.chose("method", "loaded"), _LOADED_AIM, _AIM)
    before, earlier = at - 1, np.full((NAMES.size, rows.size), np.nan)
    for done in range(_MOST_ROUNDS):
        if not rows.size:
            return result
        torque, aim = guess[rows] * np.exp(at), aims[rows]
        logs = np.log(margins.bounds(kind(designs.part(rows).under(torque))))
        least = logs.min(axis=0)
        passes = least >= 0
        result[rows[passes]] = torque[passes]
        low, high = np.where(passes, at, low), np.where(passes, high, at)
        slope = (logs - earlier) / (at - before)
        slope = np.where(np.isfinite(slope), np.minimum(slope, -1e-3), -1)
        step = np.clip(((aim - logs) / slope).min(axis=0), -_LONGEST_STEP, _LONGEST_STEP)
        trusted = (at + step > low) & (at + step < high) & (done < 8 or done % 2 == 0)
        bracketed = np.isfinite(high - low)
        before, at = at, np.where(bracketed & ~trusted, (low + high) / 2, at + step)
        settled = (passes & (least < 2 * aim)) | (high - low < aim / 10) | (high < _LOWEST)
        (going,) = (~settled & (least < np.inf)).nonzero()
        rows, at, low, high, before = (each[going] for each in (rows, at, low, high, before))
        earlier = logs[:, going]
    result[rows] = np.nan
    return result


@check(MESH, SPEED, KINDS)
def _SOLVABLE(r: Rating) -> Findings:
    return errors_among(r, HOURS, service.running(r))


@quantity
def allowable_torque(r: Rating) -> Floats:
    guess, solvable = _first_guess(r), ~r.failed(_SOLVABLE)
    if loaded.used(r):
        # Each of its lives is slow. From where the other criteria end, one is often enough.
        rows = np.flatnonzero(solvable & loaded.chosen(r))
        by_others = _solve(r.designs, guess, rows, _without_loaded_wear)
        guess = np.where(by_others > 0, by_others, guess)
        solvable &= ~loaded.chosen(r) | (by_others != 0)
    return _solve(r.designs, guess, np.flatnonzero(solvable))


def _warnings(there: Rating) -> Findings:
    """The user never gave that torque, so nothing may read as if they had."""
    about_the_load = {found.kind for found in there.findings(service.TORQUE)}
    for found in there.warnings(VERDICT):
        if found.kind.under_load:
            template = f"at the allowable torque, {found.kind.template}"
            yield replace(found, kind=found.kind._replace(template=template))
        elif found.kind not in about_the_load:
            yield found


@check(_SOLVABLE)
def ALLOWABLE(r: Rating) -> Findings:
    torque = allowable_torque(r)
    there = Rating(
        r.designs.on_trial(np.where(torque > 0, torque, _first_guess(r) * np.exp(_LOWEST)))
    )
    yield from _warnings(there)
    if loaded.used(r):
        yield from errors_among(there, loaded_wear.SOLVED, loaded.chosen(r) & (torque > 0))
    gaps = margins.unchecked(there)
    vital = gaps & OF_STRENGTH[:, None]
    if np.count_nonzero(vital):
        template = "the allowable torque needs the strength: {why}"
        yield from where(vital.any(axis=0), NA, template, why=margins.first_reason(there, vital))
    yield from where(
        torque == 0,
        THREAT,
        "no torque is allowable, as these fail without load or by peak_torque: {names}",
        names=margins.in_words(margins.margins(there) < 1),
    )
    yield from verdict.caveats(there, gaps)


TOPIC = Topic(
    "Rating", [Output("allowable_torque", "Allowable torque", "N·m", ALLOWABLE, allowable_torque)]
)
