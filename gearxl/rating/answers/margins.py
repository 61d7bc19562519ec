"""Each criterion's margin, and what is known of it."""

from collections.abc import Callable, Iterable

import numpy as np

from gearxl.core.arrays import Floats, Mask, either
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import Finding
from gearxl.rating.engine.notes import Note
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.topics.listing import CRITERIA
from gearxl.reading import names

AMPLE = 999.0  # margins stop here: with no demand they would be infinite
AT_LIMIT = 1 + 1e-6  # up to here, a margin counts even though some of its data are missing
_FAR_STRONGER = 3  # than its mate: a gear whose estimates cannot matter
NAMES = np.array([criterion.name for criterion in CRITERIA], dtype=object)
OF_STRENGTH = np.array([criterion.of_strength for criterion in CRITERIA])
_BITS = 1 << np.arange(NAMES.size)


@quantity
def applying(r: Rating) -> list[Mask]:
    return [
        each.applies(r) & (each.when_standing | service.running(r)) & ~kinds.lacks(r, each.name)
        for each in CRITERIA
    ]


def bound(r: Rating, number: int) -> Floats:
    least, applies = np.full(r.designs.count, np.inf), applying(r)[number]
    if np.count_nonzero(applies):
        for margin, among in zip(CRITERIA[number].margins(r), applies, strict=True):
            np.fmin(least, np.minimum(margin, 1e300), out=least, where=among)
    return np.maximum(least, 0)


@quantity
def bounds(r: Rating) -> Floats:
    """(criterion, design): the least margin that can be worked out; infinite if there is none.

    It runs no check, so that a search can afford it.
    """
    return np.array([bound(r, number) for number in range(NAMES.size)])


@quantity
def unchecked(r: Rating) -> Mask:
    """(criterion, design): it applies to a gear for which data are missing."""
    flags = np.zeros((NAMES.size, r.designs.count), dtype=bool)
    for row, criterion, applies in zip(flags, CRITERIA, applying(r), strict=True):
        for link, among in zip(criterion.checks, applies, strict=True):
            if np.count_nonzero(among):
                row |= among & r.failed(link)
    return flags


@quantity
def margins(r: Rating) -> Floats:
    """(criterion, design); infinite where it does not apply, or is not checked and may pass."""
    least = bounds(r)
    hidden = (least == np.inf) | (unchecked(r) & (least >= AT_LIMIT))
    return np.where(hidden, np.inf, np.minimum(least, AMPLE))


@quantity
def least_margin(r: Rating) -> Floats:
    return margins(r).min(axis=0)


def strength_margin(r: Rating) -> Floats:
    """The least of the strength margins that can be worked out, without any other criterion."""
    return np.min([bound(r, number) for number in np.flatnonzero(OF_STRENGTH).tolist()], axis=0)


@quantity
def estimates(r: Rating) -> list[list[Finding]]:
    """For each criterion, what its margin rests on that was not measured."""
    each = []
    for criterion, applies, margin in zip(CRITERIA, applying(r), margins(r), strict=True):
        shown = applies & (margin < np.inf)
        found: Iterable[Finding] = (
            criterion.estimates(r) if criterion.estimates and shown.any() else ()
        )
        if shown.any():
            found = (*found, *kinds.found(Gearing.estimates, r, criterion.name))
        if len(shown) > 1 and shown.any():
            shown = shown & ~(criterion.margins(r) > _FAR_STRONGER * np.maximum(margin, 1))
        rows = {None: either(shown), 0: shown[0], 1: shown[-1]}
        each.append([finding.without(~rows[finding.gear]) for finding in found])
    return each


@quantity
def estimated(r: Rating) -> Mask:
    """(criterion, design): its margin rests on an estimate."""
    flags = np.zeros((NAMES.size, r.designs.count), dtype=bool)
    for row, findings in zip(flags, estimates(r), strict=True):
        for finding in findings:
            row[finding.rows] = True
    return flags


def _sets(flags: Mask, join: Callable[[list[str]], str]) -> Labels[str]:
    used, numbers = (
        np.unique(_BITS @ flags, return_inverse=True) if flags.any() else ([0], _BITS @ flags)
    )
    return Labels(numbers, [join(NAMES[each & _BITS > 0].tolist() or ["none"]) for each in used])


def listed(flags: Mask) -> Labels[str]:
    """The names of the flagged criteria with commas, or "none"."""
    return _sets(flags, ", ".join)


def in_words(flags: Mask) -> Labels[str]:
    return _sets(flags, lambda each: names.listed(each, "and"))


def reasons(r: Rating, number: int) -> Texts:
    """The note of why a criterion is not checked; None where it is."""
    notes = np.full(r.designs.count, None, dtype=object)
    for applies, link in reversed(
        [*zip(applying(r)[number], CRITERIA[number].checks, strict=True)]
    ):
        if np.count_nonzero(rows := applies & r.failed(link)):
            notes[rows] = r.first_errors(link)[rows]
    return notes


def first_reason(r: Rating, among: Mask) -> Labels[Note]:
    """Why the first of the flagged criteria is not checked."""
    notes = np.full(r.designs.count, None, dtype=object)
    for number in np.flatnonzero(among.any(axis=1))[::-1]:
        notes = np.where(among[number], reasons(r, number), notes)
    return Labels.of(notes.tolist())


def criteria_warnings(r: Rating) -> Findings:
    """Those of the criteria that apply."""
    seen: dict[int, tuple[Finding, Mask]] = {}
    for criterion, applies in zip(CRITERIA, applying(r), strict=True):
        for link, among in zip(criterion.checks, applies, strict=True):
            for found in r.warnings(link) if np.count_nonzero(among) else ():
                seen[id(found)] = found, among | seen.get(id(found), (found, False))[1]
    return (found.without(~among) for found, among in seen.values())
