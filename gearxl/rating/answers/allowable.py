"""The torques that may be signed, and the one that is expected to last."""

from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats, either
from gearxl.rating.answers import expected, margins, verdict
from gearxl.rating.answers.margins import NAMES, OF_STRENGTH
from gearxl.rating.answers.torque_search import LOWEST, highest_torque
from gearxl.rating.answers.verdict import VERDICT
from gearxl.rating.engine.checks import Findings, Rating, all_of, check, errors_among, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import ESTIMATE, THREAT, WARNING
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.pair.losses import EFFICIENCY
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import HOURS, KINDS, SPEED
from gearxl.rating.topics import heat, strength
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.reading.cells import NA


def _first_guess(r: Rating) -> Floats:
    """For about 6 MPa at the root."""
    layout = mesh.geometry(r).layout
    return 2 * layout.face_width * layout.module * service.radius(r)


def _bounds(designs: Designs) -> Floats:
    return margins.bounds(Rating(designs))


def _without_loaded_wear(designs: Designs) -> Floats:
    r = Rating(designs)
    r.known[loaded_wear.life] = np.full(designs.count, np.nan)
    return margins.bounds(r)


@check(MESH, SPEED, KINDS)
def _SOLVABLE(r: Rating) -> Findings:
    return errors_among(r, HOURS, service.running(r))


@quantity
def allowable_torque(r: Rating) -> Floats:
    guess, solvable = _first_guess(r), ~r.failed(_SOLVABLE)
    if loaded.used(r):
        # Each of its lives is slow. From where the other criteria end, one is often enough.
        rows = np.flatnonzero(solvable & loaded.chosen(r))
        by_others = highest_torque(r.designs, guess, rows, _without_loaded_wear)
        guess = np.where(by_others > 0, by_others, guess)
        solvable &= ~loaded.chosen(r) | (by_others != 0)
    return highest_torque(r.designs, guess, np.flatnonzero(solvable), _bounds)


def _warnings(there: Rating) -> Findings:
    """The user never gave that torque, so nothing may read as if they had."""
    about_the_load = {found.kind for found in there.findings(loading.TORQUE)}
    for found in there.warnings(VERDICT):
        if found.kind.under_load:
            template = f"at the allowable torque, {found.kind.template}"
            yield replace(found, kind=found.kind._replace(template=template))
        elif found.kind in about_the_load:
            continue
        elif found.kind.code == THREAT:
            # A verdict has the same, but its figures may differ with the teeth's warmth.
            yield replace(found, kind=found.kind._replace(told_by=found.kind.told_by or "verdict"))
        else:
            yield found


@check(_SOLVABLE)
def ALLOWABLE(r: Rating) -> Findings:
    torque = allowable_torque(r)
    there = Rating(
        r.designs.on_trial(np.where(torque > 0, torque, _first_guess(r) * np.exp(LOWEST)))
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


def _static_margins(designs: Designs) -> Floats:
    return np.nan_to_num(strength.static_margins(Rating(designs)), nan=np.inf)


@quantity
def allowable_peak_torque(r: Rating) -> Floats:
    """On teeth as warm as the running torque makes them, unless that torque itself is too high."""
    torque = strength.static_torques(r).min(axis=0)
    (rows,) = ((torque < loading.design_torque(r)) & service.running(r)).nonzero()
    if rows.size:
        unpeaked = r.designs.varied(peak_torque=None)
        borne = highest_torque(unpeaked, _first_guess(r), rows, _static_margins)
        there = strength.static_torques(Rating(unpeaked.under(borne))).min(axis=0)
        torque = np.where(borne > 0, np.maximum(torque, there), torque)
    return torque


@check(*strength.STRENGTH)
def _PEAK_TORQUE(r: Rating) -> Findings:
    heated = either(service.polymer(r)) & service.running(r)
    unloaded = np.isnan(loading.watts(r))
    yield from heat.no_housing_area(r, heated & ~unloaded)
    yield from where(
        heated & unloaded,
        WARNING,
        "the teeth are taken at the ambient temperature; give torque and speed for their own heat",
    )
    yield from strength.estimated_strengths(r)


def _expected_margins(designs: Designs) -> Floats:
    """Lives fall with about the fifth power of the torque, so their fifth roots are compared."""
    r = Rating(designs)
    rows = np.full((NAMES.size, designs.count), np.inf)
    for number, (median, _, _) in expected.each(r).items():
        rows[number] = np.where(median == 0, 0, median / designs["hours"]) ** 0.2
    rows[list(NAMES).index("static")] = np.fmin(*strength.breaking_margins(r))
    return np.where(np.isnan(rows), np.inf, rows)


@quantity
def expected_torque(r: Rating) -> Floats:
    allowed = allowable_torque(r)
    guess, rows = (
        np.where(allowed > 0, allowed, _first_guess(r)),
        np.flatnonzero(~r.failed(ALLOWABLE)),
    )
    return np.maximum(highest_torque(r.designs, guess, rows, _expected_margins), allowed)


@check(ALLOWABLE)
def _EXPECTED_TORQUE(r: Rating) -> Findings:
    return where(np.ones(r.designs.count, dtype=bool), ESTIMATE, "expected life")


# fmt: off
TOPIC = Topic("Rating", [
    Output("allowable_torque", "Allowable torque", "N·m", ALLOWABLE, allowable_torque),
    Output("allowable_peak_torque", "Allowable peak torque", "N·m", _PEAK_TORQUE,
           allowable_peak_torque),
    Output("expected_torque", "Torque that is expected to last", "N·m", _EXPECTED_TORQUE,
           expected_torque),
    Output("allowable_output_torque", "Allowable torque at gear 2", "N·m",
           all_of(ALLOWABLE, EFFICIENCY), lambda r: allowable_torque(r) * loading.torque_gain(r)),
    Output("allowable_peak_output_torque", "Allowable peak torque at gear 2", "N·m",
           all_of(_PEAK_TORQUE, EFFICIENCY),
           lambda r: allowable_peak_torque(r) * loading.torque_gain(r)),
])
# fmt: on
