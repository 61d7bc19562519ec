"""The friction between the flanks, for wear and for losses."""

import numpy as np

from gearxl.core import agma6034, screw, vdi2736
from gearxl.core.arrays import Floats, Mask, given_or
from gearxl.rating.engine.checks import Check, Findings, Rating, errors_among, lacking, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import ESTIMATE
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.service import MATERIALS, SPEED
from gearxl.reading.cells import VALUE


@quantity
def _published(r: Rating) -> Floats:
    """Dry: the polymer's own on a metal, or that of a pair of polymers."""
    d, (first, second) = r.designs, service.polymer(r)
    own = d.material("friction")
    dry = np.where(first, own[0], np.where(second, own[1], np.nan))
    both = first & second
    if np.count_nonzero(both):
        dry = np.where(both, d.library.pair_friction(*d.materials), dry)
    return dry


@quantity
def dry_friction(r: Rating) -> Floats:
    friction = _published(r)
    if np.count_nonzero(np.isnan(friction)):
        usual = np.array([np.nan, *vdi2736.DRY_FRICTION])[service.polymer(r).sum(axis=0)]
        friction = given_or(friction, usual)
    return friction


@quantity
def wear_friction(r: Rating) -> Floats:
    return given_or(r.designs["friction"], dry_friction(r))


def friction_with(r: Rating, lubricant: str) -> Floats:
    """A lubricant never raises it."""
    lubricated = np.fmin(dry_friction(r), vdi2736.LUBRICATED_FRICTION[lubricant])
    return given_or(r.designs["friction"], lubricated)


@quantity
def assumed(r: Rating) -> Mask:
    unknown = np.isnan(r.designs["friction"]) & np.isnan(_published(r))
    return unknown & (service.polymer(r)[0] | service.polymer(r)[1])


@quantity
def loss_friction(r: Rating) -> Floats:
    friction = wear_friction(r)
    if "lubrication" not in r.designs:
        return friction
    for lubricant in vdi2736.LUBRICATED_FRICTION:
        with_it = r.designs.chose("lubrication", lubricant)
        friction = np.where(with_it, friction_with(r, lubricant), friction)
    if np.count_nonzero(by_curve := service.metal_worm(r) & service.lubricated(r)):
        in_oil = agma6034.friction(screw.sliding_speed(kinds.sliding_teeth(r), r.designs["speed"]))
        own = np.where(r.designs.chose("lubrication", "oil"), in_oil, np.maximum(in_oil, friction))
        friction = np.where(by_curve, given_or(r.designs["friction"], own), friction)
    return friction


def resting_friction(r: Rating) -> Floats:
    """Only a metal worm's is known to differ."""
    return np.maximum(loss_friction(r), agma6034.RESTING_FRICTION * service.metal_worm(r))


def unknown(r: Rating, friction: Floats, among: Mask | bool = True) -> Findings:
    missing = np.isnan(friction) & among
    if np.count_nonzero(missing):
        yield from lacking(r, "kind", missing)
        yield from errors_among(r, SPEED, missing & service.metal_worm(r) & service.lubricated(r))
        template = (
            "friction is blank, and a metal pair has no default; give its friction coefficient"
        )
        metals, lubricated = missing & service.metal_pair(r), service.lubricated(r)
        yield from where(metals & lubricated, VALUE, template)
        yield from where(
            metals & ~lubricated, VALUE, template + ", or for its losses a lubrication"
        )


def friction_doubts(r: Rating, friction: Floats, among: Mask | bool = True) -> Findings:
    yield from unknown(r, friction, among)
    yield from estimates(r, friction, among)


def estimates(r: Rating, friction: Floats, among: Mask | bool = True) -> Findings:
    guessed = assumed(r) & among & (friction == wear_friction(r))
    if np.count_nonzero(service.slides(r)):
        by_curve = service.metal_pair(r) & r.designs.chose("lubrication", "oil")
        guessed |= service.slides(r) & np.isnan(r.designs["friction"]) & ~by_curve & among
    return where(guessed & (friction > 0), ESTIMATE, "friction ({friction:.3g})", friction=friction)


FRICTION = Check(lambda r: friction_doubts(r, wear_friction(r)), (MATERIALS,))
LOSS_FRICTION = Check(lambda r: friction_doubts(r, loss_friction(r)), (MATERIALS,))

# fmt: off
TOPIC = Topic("Friction", [
    Output("wear_friction", "Friction used for wear", "", FRICTION, wear_friction),
    Output("loss_friction", "Friction used for losses", "", LOSS_FRICTION, loss_friction),
])
# fmt: on
