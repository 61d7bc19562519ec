"""One verdict for a design and a required life, from the criteria of all topics."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask, either
from gearxl.rating.answers import margins
from gearxl.rating.answers.margins import AT_LIMIT, NAMES, least_margin, listed, unchecked
from gearxl.rating.engine.checks import Check, Findings, Rating, check, errors_among
from gearxl.rating.engine.findings import WARNING, two_digits, where
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.rating.pair import service
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import KINDS, SPEED, TORQUE
from gearxl.rating.topics import backlash, contact, heat, strength, wear, wear_laws
from gearxl.rating.topics.contact import CONTACT
from gearxl.rating.topics.heat import HEAT
from gearxl.rating.topics.listing import CRITERIA
from gearxl.reading.cells import NA

_WEAR, _STATIC = (list(NAMES).index(name) for name in ("wear", "static"))


@check(MESH, TORQUE, KINDS, consults=(CONTACT, backlash.UNJUDGED, heat.STANDING))
def VERDICT(r: Rating) -> Findings:
    yield from errors_among(r, SPEED, least_margin(r) >= 1)
    yield from margins.criteria_warnings(r)


def caveats(r: Rating, what: str, gaps: Mask, estimates: Mask) -> Findings:
    """What a number that sums up the criteria must say of them."""
    left_out, guessed = listed(gaps), listed(estimates)
    template = f"{what} rests on estimated data: {{names}}"
    yield from where(guessed.numbers > 0, WARNING, template, names=guessed)
    template = f"{what} leaves out what is not checked: {{names}}"
    yield from where(left_out.numbers > 0, WARNING, template, names=left_out)


@check(VERDICT)
def _GOVERNED(r: Rating) -> Findings:
    """Without wear, the hours or an input for the heat, no margin may look like a pass."""
    lacks_input = np.isnan(r.designs["hours"]) & service.running(r) | r.failed(HEAT)
    gaps = unchecked(r) & (least_margin(r) >= AT_LIMIT)
    gaps &= lacks_input | (least_margin(r) == np.inf) | (np.arange(NAMES.size) == _WEAR)[:, None]
    if np.count_nonzero(gaps):
        template = "the verdict is incomplete: {why}"
        yield from where(
            np.logical_or.reduce(gaps), NA, template, why=margins.first_reason(r, gaps)
        )
    yield from caveats(r, "the margin", unchecked(r), margins.estimated(r))


def governing(r: Rating) -> Ints:
    return margins.margins(r).argmin(axis=0)


def words(r: Rating) -> Texts:
    cases = [least_margin(r) < 1, unchecked(r).any(axis=0)]
    return np.select(cases, ["FAILS", "Incomplete"], "OK").astype(object)


def verdict(r: Rating) -> Texts:
    meter.count_each(r.designs.count, 70)
    least = least_margin(r)
    least = np.where(least < 1, np.minimum(least, 0.99), least)  # a failure never reads 1.00
    reasons = np.array([margins.reasons(r, number) for number in range(NAMES.size)]).T
    estimates = listed(margins.estimated(r)).each()
    by_fatigue = wear_laws.laws(r).fatigue & (service.polymer(r) | service.metal(r)[::-1])
    optimistic = contact.optimistic(r) & either(by_fatigue) & margins.applying(r)[_WEAR][0]
    texts = np.full(r.designs.count, "", dtype=object)
    broken = either(strength.broken(r)) & (margins.margins(r)[_STATIC] < 1)
    word, first, remarks = words(r), governing(r), _remarks(r)
    for row in np.flatnonzero(~r.failed(VERDICT)).tolist():
        margin = least[row]
        model = " by the optimistic load model" if optimistic[row] and margin >= 1 else ""
        found = f"{NAMES[first[row]]} governs, with a margin of {margin:.2f}{model}"
        parts = [f"{word[row]}: {found if margin < np.inf else 'no criterion has data'}."]
        failing = [first[row]] * bool(margin < 1) + [_STATIC] * bool(broken[row])
        parts += [why(r, row) for n in dict.fromkeys(failing) if (why := CRITERIA[n].why)]
        parts += [
            f"{name.capitalize()} not checked: {reason}{'' if reason.endswith('?') else '.'}"
            for name, reason in zip(NAMES, reasons[row], strict=True)
            if reason
        ]
        parts += [f"On estimated data: {estimates[row]}."] * (estimates[row] != "none")
        texts[row] = " ".join([*parts, *[remarks[row]] * bool(remarks[row])])
    return texts


def _remarks(r: Rating) -> Texts:
    """What a pass does not promise."""
    texts = np.full(r.designs.count, "", dtype=object)
    passed = least_margin(r) >= 1
    texts[passed & ~service.running(r) & either(service.polymer(r))] = (
        "Creep under a lasting load is not judged."
    )
    worn = passed & (margins.margins(r)[_WEAR] < np.inf)
    if np.count_nonzero(worn):
        low = wear.life_low(r)
        for row in np.flatnonzero(worn & (low < r.designs["hours"])).tolist():
            hours = f"{two_digits(low[row]):,.10g}"
            texts[row] = f"Wear scatters: the life may be as low as {hours} h (life_low)."
    return texts


def _outcome(number: int, r: Rating) -> Texts:
    margin = margins.margins(r)[number]
    cases = [margin < 1, unchecked(r)[number], margin == np.inf]
    return np.select(cases, ["failed", "not checked", "does not apply"], "passed").astype(object)


def _has_margin(number: int, r: Rating) -> Findings:
    name, none, gap = NAMES[number], margins.margins(r)[number] == np.inf, unchecked(r)[number]
    if np.count_nonzero(none & gap):
        why = Labels.of(margins.reasons(r, number))
        yield from where(none & gap, NA, f"{name} is not checked: {{why}}", why=why)
    yield from where(none & ~gap, NA, f"the {name} check does not apply to this pair")
    yield from where(margins.estimated(r)[number], WARNING, f"the {name} margin is estimated")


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
