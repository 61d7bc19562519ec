"""How long a pair lasts: its wear life, and whatever ends it sooner."""

from collections import defaultdict

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, either, given_or
from gearxl.rating.answers import margins, verdict
from gearxl.rating.answers.margins import NAMES, OF_STRENGTH
from gearxl.rating.engine.checks import (
    Check,
    Duty,
    Findings,
    Rating,
    check,
    errors_among,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, of_kind, two_digits, where
from gearxl.rating.engine.notes import THREAT, Kind
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.rating.pair import service
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, RUNNING, TORQUE
from gearxl.rating.topics import heat, strength, wear
from gearxl.rating.topics.listing import CRITERIA
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.reading.cells import NA

ENDLESS = 1e9  # hours: lives stop here, as below an endurance limit they would be infinite
_FEW_CYCLES = 1e6
_WEAR = list(NAMES).index("wear")
_ENDINGS = {
    "temperature": "heat cuts the life short at once: a root passes its temperature limit",
    "static": "strength cuts the life short at once: the static check fails",
    "backlash": "the mesh jams, which cuts the life short at once",
}


@quantity
def _steady_lives(r: Rating) -> dict[int, Floats]:
    """The hours that each criterion but wear leaves each gear, under a steady load."""
    return {
        number: np.where(applies, criterion.lives(r), np.inf)
        for number, (criterion, applies) in enumerate(
            zip(CRITERIA, margins.applying(r), strict=True)
        )
        if criterion.lives and number != _WEAR and np.count_nonzero(applies)
    }


def _damage(d: Designs, duty: Duty) -> dict[int, Floats]:
    """What an hour of the duty uses up of each of those lives, by Miner's rule."""
    (loads,) = np.nonzero(duty.share * duty.torque)
    design, load = np.arange(d.count).repeat(loads.size), np.tile(loads, d.count)
    under_each = d.part(design).varied(
        torque=d["torque"][design] * duty.torque[load], speed=d["speed"][design] * duty.speed[load]
    )
    damage: dict[int, Floats] = defaultdict(lambda: np.zeros((2, d.count)))
    for rows, chunk in under_each.chunks():
        for number, hours in _steady_lives(Rating(chunk)).items():
            for total, own in zip(damage[number], hours[[0, -1]], strict=True):
                np.add.at(total, design[rows], duty.share[load[rows]] / own)
    return dict(sorted(damage.items()))


@quantity
def _other_lives(r: Rating) -> dict[int, Floats]:
    """The hours that each criterion but wear leaves the pair."""
    if r.duty is None:
        return {number: np.fmin(*hours[[0, -1]]) for number, hours in _steady_lives(r).items()}
    return {number: 1 / np.fmax(*each) for number, each in _damage(r.designs, r.duty).items()}


@quantity
def _ending(r: Rating) -> tuple[Floats, Ints]:
    """The least of those lives, and its criterion. Of equals, static strength is named."""
    hours, first = np.full(r.designs.count, np.inf), np.zeros(r.designs.count, dtype=np.intp)
    for number, own in sorted(_other_lives(r).items(), key=lambda item: NAMES[item[0]] != "static"):
        first[own < hours] = number
        np.fmin(hours, own, out=hours)
    return hours, first


def _horizon(r: Rating) -> Floats:
    return np.fmax(wear.life(r), _FEW_CYCLES / 60 / r.designs["speed"])


@check(MESH, TORQUE, RUNNING, KINDS)
def CUT_SHORT(r: Rating) -> Findings:
    hours, first = _ending(r)
    early = (hours < _horizon(r)) & ~either(strength.broken(r)) & (hours < ENDLESS)
    if np.count_nonzero(early):
        for number in _other_lives(r):
            yield from _ended_by(r, number, early & (first == number), hours)
    if r.duty is None:
        yield from _too_soft(r, hours > 0)


def _too_soft(r: Rating, among: Mask) -> Findings:
    soft = either((heat.flank_temperature(r) > heat.softening(r)) & service.polymer(r))
    template = "heat may cut the life short: a flank may be past its softening temperature"
    return of_kind(soft & among, Kind(THREAT, template, told_by="verdict"))


def _ended_by(r: Rating, number: int, rows: Mask, hours: Floats) -> Findings:
    name, estimates = NAMES[number], CRITERIA[number].estimates
    template = _ENDINGS.get(
        name, f"{name} fatigue cuts the life short, at about {{hours}}; see service_life"
    )
    kind = Kind(THREAT, template, told_by="service_life")
    if name in _ENDINGS:
        yield from of_kind(rows, kind)
    elif np.count_nonzero(rows):
        yield from of_kind(rows, kind, hours=Amounts(lambda rows: two_digits(hours[rows]), "h"))
        yield from (found.without(~rows) for found in (estimates(r) if estimates else ()))


LIFE = Check(lambda _: (), (wear.LIFE,), (CUT_SHORT,))


@quantity
def _for_any_time(r: Rating) -> Rating:
    """The same designs with hours, so that its checks ask for data alone."""
    if not np.count_nonzero(np.isnan(r.designs["hours"])):
        return r
    timed = Rating(r.designs.varied(hours=given_or(r.designs["hours"], 1.0)), r.duty)
    timed.known[wear.life] = wear.life(r)
    if loaded.used(r):
        timed.known[loaded_wear.life] = loaded_wear.life(r)
    return timed


@quantity
def _service(r: Rating) -> tuple[Floats, Ints]:
    hours, first = _ending(r)
    worn = np.where(margins.applying(r)[_WEAR][0], wear.life(r), np.inf)
    return np.minimum(np.fmin(hours, worn), ENDLESS), np.where(worn < hours, _WEAR, first)


def _failure_mode(r: Rating) -> Texts:
    hours, first = _service(r)
    return np.where(hours < ENDLESS, NAMES[first], "none")


@check(MESH, TORQUE, RUNNING, KINDS)
def _OUTLASTING(r: Rating) -> Findings:
    timed, lasts = _for_any_time(r), _service(r)[0] > 0
    gaps = margins.unchecked(timed) & np.array([bool(each.lives) for each in CRITERIA])[:, None]
    vital = gaps & OF_STRENGTH[:, None] & lasts
    if np.count_nonzero(vital):
        template = "the service life needs the strength: {why}"
        yield from where(vital.any(axis=0), NA, template, why=margins.first_reason(timed, vital))
    if loaded.used(r):
        yield from errors_among(r, loaded_wear.SOLVED, loaded.chosen(r) & lasts)
    yield from r.warnings(wear.WEAR_RATE)
    yield from verdict.caveats(timed, gaps & lasts)


@check(_OUTLASTING)
def _SERVICE(r: Rating) -> Findings:
    """Where nothing else ends it, the service life would be the wear life that is unknown."""
    timed, (hours, first) = _for_any_time(r), _service(r)
    unknown = margins.unchecked(timed)[_WEAR] & ((first == _WEAR) | (hours >= ENDLESS))
    if np.count_nonzero(unknown):
        why = Labels.of(margins.reasons(timed, _WEAR).tolist())
        template = "the service life needs the wear, unlike fatigue_life: {why}"
        yield from where(unknown, NA, template, why=why)


# fmt: off
TOPIC = Topic("Life", [
    Output("life", "Wear life", "h", LIFE, wear.life),
    Output("life_low", "Low end of the wear life", "h", LIFE, wear.life_low),
    Output("service_life", "Service life", "h", _SERVICE, lambda r: _service(r)[0]),
    Output("failure_mode", "What ends the service life", "", _SERVICE, _failure_mode, text=True),
    Output("fatigue_life", "Service life, wear aside", "h", _OUTLASTING,
           lambda r: np.minimum(_ending(r)[0], ENDLESS)),
])
# fmt: on
