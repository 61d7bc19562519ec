"""What will probably happen: the median life with its range, with no safety factor."""

import numpy as np

from gearxl.core.arrays import Floats, Ints, Mask
from gearxl.rating.answers import margins
from gearxl.rating.answers.endings import ENDLESS, endings, first_of
from gearxl.rating.answers.margins import NAMES
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import Amounts, of_kind
from gearxl.rating.engine.notes import THREAT, Kind
from gearxl.rating.engine.topic import Criterion, Outlook
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.topics import scatter
from gearxl.rating.topics.listing import CRITERIA

_ENDS = {"temperature": "heat", "static": "breakage", "backlash": "jamming"}
_ENDS |= {"root": "root fatigue", "flank": "flank fatigue"}
_CAUSES = [_ENDS.get(name, name) for name in NAMES]
_WORDS = (
    "the expected life is 0 h, ended by {cause}",
    "with no safety factor, the expected life is {median} ({low} to {high}), ended by {cause}",
    "with no safety factor, nothing is expected to end the life",
)


def _outlook(criterion: Criterion, r: Rating) -> Floats | None:
    """Nothing is expected to fail before the life that may be signed."""
    if not (criterion.outlook and criterion.lives):
        return None
    median, low, high = criterion.outlook(r)
    median = np.fmax(median, criterion.lives(r))
    return np.array([median, np.fmin(low, median), np.fmax(high, median)])


@quantity
def each(r: Rating) -> dict[int, Floats]:
    """For each criterion that applies: (median, low or high; design)."""
    return endings(r, _outlook, with_wear=True)


@quantity
def ending(r: Rating) -> tuple[Floats, Ints]:
    hours, first = first_of({n: own[0] for n, own in each(r).items()}, r.designs.count)
    return np.minimum(hours, ENDLESS), first


@quantity
def outlook(r: Rating) -> Outlook:
    median, ends = ending(r)[0], np.full((2, r.designs.count), ENDLESS)
    for own in each(r).values():
        np.fmin(ends, own[1:], out=ends)
    high = np.minimum(ends[1], median * scatter.GUESSED)
    return Outlook(median, np.maximum(ends[0], high / scatter.WIDEST), high)


def findings(rows: Mask, outlook: Outlook, first: Ints) -> Findings:
    (median, low, high), cause = outlook, Labels(first, _CAUSES)
    at_once, ended, endless = (Kind(THREAT, each, told_by="expected_life") for each in _WORDS)
    yield from of_kind(rows & (median == 0), at_once, cause=cause)
    yield from of_kind(
        rows & (median > 0) & (median < ENDLESS),
        ended,
        median=Amounts(median, "h"),
        low=Amounts(low, "h"),
        high=Amounts(high, "h"),
        cause=cause,
    )
    yield from of_kind(rows & (median >= ENDLESS), endless)


def beyond(r: Rating) -> Mask:
    """(criterion, design): it fails and ends the service life, but nobody can say how soon."""
    unforeseen = [bool(each.lives and not each.outlook) for each in CRITERIA]
    return np.array(
        [
            margins.bound(r, n) < 1 if own else np.zeros(r.designs.count, bool)
            for n, own in enumerate(unforeseen)
        ]
    )
