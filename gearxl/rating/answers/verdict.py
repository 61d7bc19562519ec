"""One verdict for a design and a required life, from the criteria of all topics."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask, any_of, either
from gearxl.rating.answers import expected, margins
from gearxl.rating.answers.margins import AT_LIMIT, NAMES, least_margin, listed, unchecked
from gearxl.rating.engine.checks import Check, Findings, Rating, check, errors_among, quantity
from gearxl.rating.engine.findings import gathered, of_kind, where
from gearxl.rating.engine.notes import HEADLINE, THREAT, WARNING, Kind, Notes
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.engine.wording import lines
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.rating.pair import losses, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, RUNNING, SPEED
from gearxl.rating.topics import backlash, contact, heat, wear_laws
from gearxl.rating.topics.contact import CONTACT
from gearxl.rating.topics.heat import HEAT
from gearxl.rating.topics.listing import CRITERIA
from gearxl.rating.topics.metal import limits
from gearxl.reading.cells import NA

_WEAR, _STATIC = (list(NAMES).index(name) for name in ("wear", "static"))


@check(MESH, TORQUE, KINDS, consults=(CONTACT, backlash.UNJUDGED, heat.STANDING, limits.CAUTIONS))
def VERDICT(r: Rating) -> Findings:
    yield from errors_among(r, SPEED, least_margin(r) >= 1)
    yield from margins.criteria_warnings(r)


_LEFT_OUT = Kind(WARNING, "not checked, and so left out: {names}", told_by="verdict")


def caveats(r: Rating, gaps: Mask) -> Findings:
    """What a number that sums up the criteria must say of them."""
    yield from chain(*margins.estimates(r))
    yield from of_kind(any_of(gaps), _LEFT_OUT, names=margins.in_words(gaps))


@check(VERDICT)
def _GOVERNED(r: Rating) -> Findings:
    """Without wear, the hours or an input for the heat, no margin may look like a pass."""
    lacks_input = np.isnan(r.designs["hours"]) & service.running(r) | r.failed(HEAT)
    gaps = unchecked(r) & (least_margin(r) >= AT_LIMIT)
    gaps &= lacks_input | (least_margin(r) == np.inf) | (np.arange(NAMES.size) == _WEAR)[:, None]
    if np.count_nonzero(gaps):
        template = "the verdict is incomplete: {why}"
        yield from where(any_of(gaps), NA, template, why=margins.first_reason(r, gaps))
    yield from caveats(r, unchecked(r))


def governing(r: Rating) -> Ints:
    return margins.margins(r).argmin(axis=0)


def words(r: Rating) -> Texts:
    cases = [least_margin(r) < 1, unchecked(r).any(axis=0)]
    return np.select(cases, ["FAILS", "Incomplete"], "OK").astype(object)


def _headline(r: Rating) -> Findings:
    least, first, word = least_margin(r), governing(r), Labels.of(words(r).tolist())
    by_fatigue = wear_laws.laws(r).fatigue & (service.polymer(r) | service.metal(r)[::-1])
    optimistic = contact.optimistic(r) & either(by_fatigue) & margins.applying(r)[_WEAR][0]
    guessed = np.take_along_axis(margins.estimated(r), first[None], axis=0)[0]
    # Released templates look for these words.
    model, data = " by the optimistic load model", " on estimated data"
    yield from where(
        least < np.inf,
        HEADLINE,
        "{word}: {place}{name} governs, with a margin of {margin:.2f}{basis}",
        word=word,
        name=Labels(first, NAMES.tolist()),
        margin=np.where(least < 1, np.minimum(least, 0.99), least),  # a failure never reads 1.00
        basis=Labels((optimistic & (least >= 1)) + 2 * guessed, ("", model, data, model + data)),
    )
    yield from where(least == np.inf, HEADLINE, "{word}: {place}no criterion has data", word=word)


def _failures(r: Rating) -> Findings:
    """Why it fails by the governing criterion, and before that a tooth that may break at once."""
    failing = (least_margin(r) < 1) & (governing(r) == np.arange(NAMES.size)[:, None])
    failing[_STATIC] |= margins.margins(r)[_STATIC] < 1
    for number in sorted(range(NAMES.size), key=lambda number: number != _STATIC):
        if (why := CRITERIA[number].why) and failing[number].any():
            yield from why(r, failing[number])
    others = (margins.margins(r) < 1) & ~failing
    template = "it also fails by {names}"
    yield from where(any_of(others), THREAT, template, names=margins.in_words(others))


def _gaps(r: Rating) -> Findings:
    """Criteria that lack the same thing are named together."""
    gaps = unchecked(r).copy()
    if gaps.any():
        reasons = np.array([margins.reasons(r, number) for number in range(NAMES.size)])
        causes = Labels.of(reasons.ravel().tolist()).numbers.reshape(gaps.shape)
        for number, why in enumerate(reasons):
            alike = gaps & (causes == causes[number]) & gaps[number]
            gaps &= ~alike
            template, notes = "{names} not checked: {why}", Labels.of(why.tolist())
            yield from where(
                alike[number], WARNING, template, names=margins.in_words(alike), why=notes
            )


def _reservations(r: Rating) -> Findings:
    """What a pass does not promise."""
    passed = least_margin(r) >= 1
    brief = ~service.running(r) & np.isnan(r.designs["hours"]) & either(service.polymer(r))
    template = "the load is taken as brief; give hours for creep to be judged"
    yield from where(passed & brief, WARNING, template)
    yield from backlash.needs(r)
    yield from kinds.found(Gearing.reservations, r)
    if np.count_nonzero(service.slides(r)):
        yield from losses.no_promise_of_locking(r, losses.back_efficiency(r) <= 0)
    for criterion, margin in zip(CRITERIA, margins.margins(r), strict=True):
        if criterion.reservations and np.count_nonzero(rows := passed & (margin < np.inf)):
            yield from criterion.reservations(r, rows)


def _outlook(r: Rating) -> Findings:
    """What fails may be only a safety factor, so it says what will happen all the same."""
    rows = (least_margin(r) < 1) & service.running(r) & ~r.failed(RUNNING) & ~r.failed(HEAT)
    rows &= ~kinds.lacks(r, "expected_life")
    if np.count_nonzero(rows):
        lacks_data = unchecked(r).any(axis=0) & ~np.isnan(r.designs["hours"])
        rows &= ~(lacks_data | expected.beyond(r).any(axis=0)) | (expected.ending(r)[0] == 0)
        yield from expected.findings(rows, expected.outlook(r), expected.ending(r)[1])


@quantity
def statement(r: Rating) -> Labels[Notes]:
    """The verdict of each design, as notes."""
    meter.count_each(r.designs.count, 70)
    found = chain(
        _headline(r), _failures(r), _outlook(r), _gaps(r), _reservations(r), *margins.estimates(r)
    )
    judged = [finding.without(r.failed(VERDICT)) for finding in found]
    return gathered(judged, r.designs.count, r.designs.inch)


def verdict(r: Rating) -> Texts:
    return statement(r).turned(lambda notes: "\n".join(lines(notes)), "").each()


def _outcome(number: int, r: Rating) -> Texts:
    margin = margins.margins(r)[number]
    cases = [margin < 1, unchecked(r)[number], margin == np.inf]
    return np.select(cases, ["failed", "not checked", "does not apply"], "passed").astype(object)


def _has_margin(number: int, r: Rating) -> Findings:
    name, none, gap = NAMES[number], margins.margins(r)[number] == np.inf, unchecked(r)[number]
    if np.count_nonzero(none & gap):
        why = Labels.of(margins.reasons(r, number).tolist())
        yield from where(none & gap, NA, f"{name} is not checked: {{why}}", why=why)
    yield from where(none & ~gap, NA, f"the {name} check does not apply to this pair")
    yield from margins.estimates(r)[number]


def _margin(number: int, r: Rating) -> Floats:
    return margins.margins(r)[number]


def _criteria() -> Iterator[Output]:
    for number, name in enumerate(NAMES):
        title = name.capitalize()
        yield Output(
            f"{name}_check", f"{title} check", "", VERDICT, partial(_outcome, number), True
        )
        known = Check(partial(_has_margin, number), (VERDICT,))
        yield Output(f"{name}_margin", f"{title} margin", "", known, partial(_margin, number))


# fmt: off
TOPIC = Topic("Verdict", [
    Output("verdict", "Verdict", "", VERDICT, verdict, text=True),
    Output("governing", "Governing criterion", "", _GOVERNED, lambda r: NAMES[governing(r)],
           text=True),
    Output("margin", "Least margin", "", _GOVERNED, least_margin),
    Output("not_checked", "Criteria that lack data", "", VERDICT,
           lambda r: listed(unchecked(r)).each(), text=True),
    Output("estimated", "Criteria that rest on an estimate", "", VERDICT,
           lambda r: listed(margins.estimated(r)).each(), text=True),
    *_criteria(),
])
# fmt: on
