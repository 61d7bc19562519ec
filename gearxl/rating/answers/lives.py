"""How long a pair lasts: its wear life, and whatever ends it sooner."""

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask, any_of, either, given_or, least_of
from gearxl.rating.answers import expected, margins, verdict
from gearxl.rating.answers.endings import ENDLESS, WEAR, cause, endings, first_of
from gearxl.rating.answers.margins import NAMES, OF_STRENGTH
from gearxl.rating.engine.checks import (
    Check,
    Findings,
    Rating,
    check,
    errors_among,
    quantity,
)
from gearxl.rating.engine.findings import Amounts, of_kind, two_digits, where
from gearxl.rating.engine.notes import ESTIMATE, THREAT, Kind
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.pair import service
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, RUNNING
from gearxl.rating.topics import heat, strength, wear
from gearxl.rating.topics.listing import CRITERIA
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.reading.cells import NA

_FEW_CYCLES = 1e6
_ENDINGS = {
    "temperature": "heat cuts the life short at once: the teeth pass their temperature limit",
    "static": "strength cuts the life short at once: the static check fails",
    "backlash": "the mesh jams, which cuts the life short at once",
    "clearance": "the tips may run into the mate's root, which cuts the life short at once",
    "engagement": "the teeth may lose contact, which cuts the life short",
    "resonance": "resonance cuts the life short",
    "lubricant": "the lubricant is past its limit, which cuts the life short",
}


@quantity
def _other_lives(r: Rating) -> dict[int, Floats]:
    """The hours that each criterion but wear leaves the pair."""
    return endings(r, lambda each, r: each.lives(r) if each.lives else None, with_wear=False)


@quantity
def _ending(r: Rating) -> tuple[Floats, Ints]:
    return first_of(_other_lives(r), r.designs.count)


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
    name, criterion = NAMES[number], CRITERIA[number]
    what = "creep" if name == "creep" else f"{name} fatigue"
    template = _ENDINGS.get(
        name, f"{what} cuts the life short, at about {{hours}}; see service_life"
    )
    kind = Kind(THREAT, template, told_by="service_life")
    if name in _ENDINGS:
        yield from of_kind(rows, kind)
    elif np.count_nonzero(rows):
        yield from of_kind(rows, kind, hours=Amounts(lambda rows: two_digits(hours[rows]), "h"))
        if criterion.estimates and criterion.lives:
            weaker = least_of(criterion.lives(r))
            for found in criterion.estimates(r):
                yield found.without(~rows | (found.gear is not None) & (weaker != found.gear))


LIFE = Check(lambda _: (), (wear.LIFE,), (CUT_SHORT,))


def _for_any_time(r: Rating) -> Rating:
    """The same designs with hours, so that its checks ask for data alone.

    It is no quantity, since a rating that held itself would keep its arrays until collected.
    """
    return _with_hours(r) if np.count_nonzero(np.isnan(r.designs["hours"])) else r


@quantity
def _with_hours(r: Rating) -> Rating:
    timed = Rating(r.designs.varied(hours=given_or(r.designs["hours"], 1.0)), r.duty)
    timed.known[wear.life] = wear.life(r)
    if loaded.used(r):
        timed.known[loaded_wear.life] = loaded_wear.life(r)
    return timed


@quantity
def _service(r: Rating) -> tuple[Floats, Ints]:
    hours, first = _ending(r)
    worn = np.where(margins.applying(r)[WEAR][0], wear.life(r), np.inf)
    return np.minimum(np.fmin(hours, worn), ENDLESS), np.where(worn < hours, WEAR, first)


def _needs_strength(what: str, hours: Floats, r: Rating) -> Findings:
    timed, lasts = _for_any_time(r), hours > 0
    gaps = margins.unchecked(timed) & np.array([bool(each.lives) for each in CRITERIA])[:, None]
    vital = gaps & OF_STRENGTH[:, None] & lasts
    if np.count_nonzero(vital):
        template = f"the {what} needs the strength: {{why}}"
        yield from where(vital.any(axis=0), NA, template, why=margins.first_reason(timed, vital))
    if loaded.used(r):
        yield from errors_among(r, loaded_wear.SOLVED, loaded.chosen(r) & lasts)
    yield from r.warnings(wear.WEAR_RATE)
    yield from verdict.caveats(timed, gaps & lasts)


def _needs_wear(template: str, ending: tuple[Floats, Ints], r: Rating) -> Findings:
    """Where nothing else ends it, the life would be the wear life that is unknown."""
    timed, (hours, first) = _for_any_time(r), ending
    unknown = margins.unchecked(timed)[WEAR] & ((first == WEAR) | (hours >= ENDLESS))
    if np.count_nonzero(unknown):
        yield from where(
            unknown, NA, template, why=Labels.of(margins.reasons(timed, WEAR).tolist())
        )


@check(MESH, TORQUE, RUNNING, KINDS)
def _OUTLASTING(r: Rating) -> Findings:
    return _needs_strength("service life", _service(r)[0], r)


@check(_OUTLASTING)
def _SERVICE(r: Rating) -> Findings:
    return _needs_wear(
        "the service life needs the wear, unlike fatigue_life: {why}", _service(r), r
    )


@check(MESH, TORQUE, RUNNING, KINDS)
def _EXPECTED(r: Rating) -> Findings:
    yield from _needs_strength("expected life", expected.ending(r)[0], r)
    yield from _needs_wear("the expected life needs the wear: {why}", expected.ending(r), r)
    beyond, template = expected.beyond(r), "the expected life leaves out what fails here: {names}"
    yield from where(any_of(beyond), THREAT, template, names=margins.in_words(beyond))
    yield from where(service.running(r), ESTIMATE, "expected life")


# fmt: off
TOPIC = Topic("Life", [
    Output("life", "Wear life", "h", LIFE, wear.life),
    Output("life_low", "Low end of the wear life", "h", LIFE, wear.life_low),
    Output("service_life", "Service life", "h", _SERVICE, lambda r: _service(r)[0]),
    Output("failure_mode", "What ends the service life", "", _SERVICE,
           lambda r: cause(*_service(r)), text=True),
    Output("fatigue_life", "Service life, wear aside", "h", _OUTLASTING,
           lambda r: np.minimum(_ending(r)[0], ENDLESS)),
    Output("expected_life", "Expected life: the median, with no safety factor", "h", _EXPECTED,
           lambda r: expected.ending(r)[0]),
    Output("expected_life_low", "Low end of the expected life", "h", _EXPECTED,
           lambda r: expected.outlook(r).low),
    Output("expected_life_high", "High end of the expected life", "h", _EXPECTED,
           lambda r: expected.outlook(r).high),
    Output("expected_failure", "What is expected to end it", "", _EXPECTED,
           lambda r: cause(*expected.ending(r)), text=True),
])
# fmt: on
