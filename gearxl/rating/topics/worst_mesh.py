"""Whether the tight mesh turns and the loose one keeps contact, and what would cure them."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearxl.core import worst_mesh
from gearxl.core.arrays import Floats, Mask, take
from gearxl.core.geometry import ROUNDING, Geometry, mesh_geometry
from gearxl.core.worst_mesh import engagement, tip_clearances
from gearxl.rating.engine.checks import Findings, Rating, all_of, quantity
from gearxl.rating.engine.findings import Detail, mm, rounded_down, where
from gearxl.rating.engine.notes import THREAT
from gearxl.rating.engine.topic import Criterion, Outlook, Output, Topic, of_gears
from gearxl.rating.pair import loading, mesh, service
from gearxl.rating.pair.soundness import Slack
from gearxl.rating.topics import backlash, spread, strength
from gearxl.rating.topics.backlash import GROWN
from gearxl.rating.topics.spread import GROWTH

_SPARE = 0.003  # modules that an advised centre distance keeps from its limit
_HALVINGS = 14


def _margin(room: Floats, left: Floats) -> Floats:
    """The room that the drawing has, over what the worst case takes of it."""
    taken = np.maximum(room - left, 0)
    return np.where(room < 0, 0, np.where(taken < 1e-12, np.inf, room / taken))


def _backlash_margins(r: Rating) -> Floats:
    return _margin(backlash.cold(r), backlash.least(r))[None]


def _tip_room(g: Geometry, drawn: Geometry) -> Floats:
    """Of each gear's tips, and of each gear's fillet, unless it is touched even as drawn."""
    fillet = np.where(Slack.of(drawn).fillet < 0, 1, Slack.of(g).fillet)
    room = np.concatenate([tip_clearances(g) / g.layout.module, fillet]) + ROUNDING
    return np.nan_to_num(room, nan=-np.inf)


@quantity
def _clearance_margins(r: Rating) -> Floats:
    g = mesh.geometry(r)
    margins = _margin(_tip_room(g, g), _tip_room(spread.tight(r), g)).min(axis=0)
    return np.where(np.isnan(spread.spread(r).closing), np.nan, margins)[None]


@quantity
def _engagement_margins(r: Rating) -> Floats:
    margins = _margin(engagement(mesh.sharp_geometry(r)) - 1, engagement(spread.loose(r)) - 1)
    return np.where(np.isnan(spread.spread(r).opening), np.nan, margins)[None]


class _Cure(NamedTuple):
    """A centre distance, as on a drawing, and the thinning to go with it. NaN if there is none."""

    distance: Floats
    thinning: Floats


def _fitting_distance(drawn: Geometry, stray: worst_mesh.Spread) -> Floats:
    """The nearest one that keeps both the tips clear and the teeth in contact."""
    m = drawn.layout.module

    def at(move: Floats) -> Geometry:
        return mesh_geometry(replace(drawn.layout, center_distance=drawn.center_distance + move))

    def limit(too_close: Callable[[Geometry], Mask]) -> Floats:
        low, high = -m, 2 * m
        for _ in range(_HALVINGS):
            close = too_close(at(middle := (low + high) / 2))
            low, high = np.where(close, middle, low), np.where(close, high, middle)
        return high

    least = limit(lambda g: _tip_room(worst_mesh.tight(g, stray), drawn).min(axis=0) < 0)
    most = limit(lambda g: ~(g.tan_working > 0) | (engagement(worst_mesh.loose(g, stray)) >= 1))
    least, most = least + _SPARE * m, most - _SPARE * m
    return np.where(least <= most, at(np.clip(0, least, most)).distance.round(3), np.nan)


@quantity
def _cure(r: Rating) -> _Cure:
    """Found twice, since the growth itself follows the centre distance."""
    (rows,) = (np.minimum(_clearance_margins(r), _engagement_margins(r))[0] < 1).nonzero()
    drawn, distance, there = take(mesh.geometry(r), rows), np.full(r.designs.count, np.nan), r
    for _ in range(2):
        distance[rows] = _fitting_distance(drawn, take(spread.spread(there), rows))
        there = Rating(r.designs.varied(center_distance=distance))
    return _Cure(distance, np.maximum(backlash.thinning(there), 0))


def _advice(r: Rating, rows: Mask, flaw: str, **figures: Detail) -> Findings:
    cure = _cure(r)
    # The meshes of a planetary stage share their centres, and would pull them apart.
    curable = rows & ~np.isnan(cure.distance) & ("mean_load1" not in r.designs)
    mend = f"{flaw}; set center_distance to {{distance}}"
    figures |= {"distance": mm(cure.distance), "thinning": mm(cure.thinning, 1)}
    for among, template in (
        (curable & ~(cure.thinning > 0), mend),
        (curable & (cure.thinning > 0), mend + ", and thin the teeth by {thinning} more in all"),
        (
            rows & ~curable,
            f"{flaw}; no centre distance cures that, so use fewer teeth of a larger module, "
            "closer tolerances or a housing that grows as the gears do",
        ),
    ):
        own = {name: each for name, each in figures.items() if f"{{{name}" in template}
        yield from where(among, THREAT, template, None, **own)


def _by_distance(r: Rating, failing: Mask) -> Mask:
    """Where thinner teeth alone would not do."""
    others = np.minimum(
        _clearance_margins(r), np.where(service.running(r), _engagement_margins(r), 1)
    )
    return failing & spread.stated(r) & (others[0] < 1)


def _jams(r: Rating, failing: Mask) -> Findings:
    flaw, least = (
        "the mesh jams, with a backlash of {backlash}",
        mm(np.fmin(backlash.least(r), backlash.cold(r))),
    )
    if np.count_nonzero(rows := _by_distance(r, failing)):
        yield from _advice(r, rows, flaw, backlash=least)
    template = flaw + "; thin the teeth by {thinning} more in all"
    yield from where(
        failing & ~rows, THREAT, template, backlash=least, thinning=mm(backlash.thinning(r), 1)
    )


def _strikes(r: Rating, failing: Mask) -> Findings:
    return _advice(r, failing, "in the tight mesh, the tips run into the mate's root")


def _skips(r: Rating, failing: Mask) -> Findings:
    flaw = "the loose mesh loses contact, with a contact ratio of {ratio:g}"
    return _advice(
        r, failing, flaw, ratio=rounded_down(np.fmax(spread.loose(r).contact_ratio, 0), 3)
    )


def _criterion(
    name: str, margins: Callable[[Rating], Floats], why: Callable[[Rating, Mask], Findings]
) -> Criterion:
    return Criterion(
        name,
        (GROWN,),
        lambda r: spread.stated(r)[None],
        margins,
        spread.estimates,
        lambda r: np.where(margins(r) < 1, 0, np.inf),
        why,
    )


def _outlook(r: Rating) -> Outlook:
    """Most gears are not at the ends of their tolerances."""
    return Outlook.around(
        np.where(np.minimum(backlash.least_as_drawn(r), backlash.cold(r)) < 0, 0, np.inf)[None],
        1,
        1,
    )


# fmt: off
TOPIC = Topic("Tight and loose mesh", [
    Output("tight_clearance", "Tip clearance of the tight mesh", "mm", GROWTH,
           lambda r: tip_clearances(spread.tight(r)).min(axis=0)),
    Output("loose_contact_ratio", "Contact ratio of the loose mesh", "", GROWTH,
           lambda r: np.fmax(spread.loose(r).contact_ratio, 0)),
    *of_gears("loose_root_stress", "Root stress in the loose mesh", "MPa",
              all_of(GROWTH, strength.ROOT_STRESS),
              lambda r: strength.loose_stress_per_torque(r) * loading.design_torque(r)),
], [
    replace(_criterion("backlash", _backlash_margins, _jams), applies=backlash.judged,
            outlook=_outlook, when_standing=True),
    replace(_criterion("clearance", _clearance_margins, _strikes), when_standing=True),
    _criterion("engagement", _engagement_margins, _skips),
])
# fmt: on
