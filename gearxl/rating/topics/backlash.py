"""Backlash: as drawn, as running, and in the tight and the loose mesh."""

from collections.abc import Sequence

import numpy as np

from gearxl.core.arrays import Floats, Mask, either
from gearxl.core.backlash import backlash_gain, cold_backlash, per_thinning
from gearxl.core.geometry import ROUNDING
from gearxl.rating.engine.checks import Findings, Rating, check, quantity
from gearxl.rating.engine.findings import mm, of_kind, rounded_up, where
from gearxl.rating.engine.notes import THREAT, WARNING, Kind, Note, Notes, note
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS
from gearxl.rating.topics import spread
from gearxl.rating.topics.heat import HEAT
from gearxl.rating.topics.spread import GROWTH
from gearxl.reading.names import listed


@quantity
def cold(r: Rating) -> Floats:
    return cold_backlash(mesh.geometry(r))


def _as_an_angle(r: Rating) -> Floats:
    g = mesh.geometry(r)
    return np.degrees(cold(r) / (np.abs(g.base_radius[1]) * np.hypot(1, g.tan_working)))


def _grown(r: Rating, warm: bool, ring_held: bool = False) -> Floats:
    opening = spread.growth(r, r.designs["ambient_temperature"], warm, ring_held=ring_held)
    return cold(r) + backlash_gain(mesh.geometry(r), opening)


@quantity
def running(r: Rating) -> Floats:
    return _grown(r, warm=True)


@quantity
def least_as_drawn(r: Rating) -> Floats:
    """A ring opens its mesh as it warms, so it is tightest at the start."""
    return np.minimum(running(r), _grown(r, warm=False))


@quantity
def _tight(r: Rating) -> Floats:
    """Centres that close inside the base circles leave no working angle, and go by its tangent."""
    exact = cold_backlash(spread.tight(r))
    roughly = cold(r) - backlash_gain(mesh.geometry(r), spread.spread(r).closing)
    return np.where(np.isnan(exact), roughly, exact)


@quantity
def least(r: Rating) -> Floats:
    return np.minimum(_tight(r), least_as_drawn(r))


@quantity
def needed(r: Rating) -> Floats:
    """The cold backlash that leaves the tight mesh none."""
    taken = -least(r) * _gain_as_drawn(r)
    return np.maximum(cold(r) + np.where(taken > 0, taken, -least(r)), 0)


def _gain_as_drawn(r: Rating) -> Floats:
    """Thinning gives a tight mesh, with its smaller circles, a little less."""
    return np.fmax(per_thinning(mesh.geometry(r)) / per_thinning(spread.tight(r)), 1)


def thinning(r: Rating) -> Floats:
    """Thinner teeth of an undercut gear run a little warmer, hence the hundredth."""
    short = np.fmax(needed(r), 0) - cold(r)
    return rounded_up(1.01 * short / per_thinning(mesh.geometry(r)), 3)


@quantity
def _overlapping(r: Rating) -> Mask:
    """Such teeth cannot be assembled, whatever was given."""
    if "center_distance" not in r.designs:
        return np.zeros(r.designs.count, dtype=bool)
    rounding = ROUNDING * mesh.module(r) * per_thinning(mesh.geometry(r))
    return (cold(r) < -rounding) & ~kinds.lacks(r, "tight_backlash")


def judged(r: Rating) -> Mask:
    return (spread.stated(r) | _overlapping(r))[None]


@check(GROWTH)
def GROWN(r: Rating) -> Findings:
    if np.count_nonzero(holdable := kinds.among(r, lambda kind: kind.housing_may_hold_gear2)):
        held = _grown(r, warm=True, ring_held=True)
        yield from where(
            holdable & spread.stated(r) & (held < 0) & (least_as_drawn(r) >= 0),
            WARNING,
            "the backlash counts on a ring that grows freely; held by the housing, the mesh jams",
        )


@check(GROWN)
def _RUNNING(r: Rating) -> Findings:
    template = (
        "the mesh jams when running; thin the teeth by {thinning} more in all, with a negative "
        "{thickness_allowance1} or {thickness_allowance2}"
    )
    kind = Kind(THREAT, template, told_by="verdict")
    return of_kind(running(r) < 0, kind, thinning=mm(thinning(r), 1))


@check(MESH, KINDS)
def UNJUDGED(r: Rating) -> Findings:
    """Stock gears have an allowance of their own, so a centre distance alone cannot fail them."""
    rows = r.designs.given("center_distance") & ~judged(r)[0] & ~kinds.lacks(r, "tight_backlash")
    if np.count_nonzero(rows := rows & (r.designs["own_distance"] > 0)):
        rounding = ROUNDING * mesh.module(r)
        template = (
            "at this centre distance the mesh jams when warm and moist, unless its teeth are "
            "{thinning} thin in all; give {thickness_allowance1} and {thickness_allowance2} for "
            "the verdict to judge that"
        )
        yield from where(
            rows & (least(r) < -rounding) & (either(service.polymer(r)) | (cold(r) > rounding)),
            THREAT,
            template,
            thinning=mm(thinning(r), 1),
        )


_NEEDS, _NEEDS_NONE = (
    Kind(WARNING, template, told_by="needed_backlash")
    for template in (
        "cut the teeth with at least {needed} of backlash, for heat and moisture{more}",
        "heat and moisture take none of the backlash",
    )
)


def of_several(stated: Sequence[Notes], places: Sequence[str]) -> list[Note]:
    """What the verdicts of several meshes say of their needs, as one note."""
    notes = [(n, place) for own, place in zip(stated, places, strict=True) for n in own]
    needs = [(each, place) for each, place in notes if each.kind == _NEEDS]
    if not needs:
        return [each for each, _ in notes if each.kind == _NEEDS_NONE][:1]
    amounts = {f"j{n}": dict(each.details)["needed"] for n, (each, _) in enumerate(needs)}
    parts = [f"{{j{n}}} ({place.removeprefix('in ')})" for n, (_, place) in enumerate(needs)]
    template = "for heat and moisture{more}, cut the teeth with a backlash of at least "
    more = max(str(dict(each.details)["more"]) for each, _ in needs)
    return [note(WARNING, template + listed(parts, "and"), needs[0][0].inch, more=more, **amounts)]


def needs(r: Rating) -> Findings:
    """What a polymer pair's verdict always says."""
    rows = either(service.polymer(r)) & ~kinds.lacks(r, "needed_backlash")
    if np.count_nonzero(rows):
        unknown = rows & r.failed(GROWTH)
        yield from of_kind(
            rows & ~unknown & (needed(r) > 0),
            _NEEDS,
            needed=mm(needed(r), 1),
            more=Labels((spread.play(r) > 0).view(np.int8), ("", " and the tolerances")),
        )
        yield from of_kind(rows & ~unknown & ~(needed(r) > 0), _NEEDS_NONE)
        if np.count_nonzero(unknown := unknown & ~r.failed(HEAT) & ~judged(r)[0]):
            why = Labels.of(r.first_errors(GROWTH).tolist())
            yield from where(
                unknown, WARNING, "the backlash that it needs is unknown: {why}", why=why
            )


# fmt: off
TOPIC = Topic("Backlash", [
    Output("backlash", "Backlash, cold and dry", "mm", MESH, cold),
    Output("running_backlash", "Backlash, warm and moist", "mm", _RUNNING, running),
    Output("angular_backlash", "Backlash as a turn of gear 2", "°", MESH, _as_an_angle),
    Output("needed_backlash", "Backlash that the pair needs", "mm", GROWTH, needed),
    Output("tight_backlash", "Backlash of the tight mesh", "mm", GROWTH, _tight),
    Output("loose_backlash", "Backlash of the loose mesh", "mm", GROWTH,
           lambda r: cold_backlash(spread.loose(r))),
])
# fmt: on
