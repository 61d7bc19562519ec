"""Each criterion's margin, and what is known of it."""

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import WARNING
from gearxl.rating.inputs.labels import Labels, Texts
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.topics.listing import CRITERIA

AMPLE = 999.0  # margins stop here: with no demand they would be infinite
AT_LIMIT = 1 + 1e-6  # up to here, a margin counts even though some of its data are missing
NAMES = np.array([criterion.name for criterion in CRITERIA], dtype=object)
OF_STRENGTH = np.array([criterion.of_strength for criterion in CRITERIA])
_BITS = 1 << np.arange(NAMES.size)
_LISTS = [", ".join(NAMES[number & _BITS > 0]) or "none" for number in range(2 * _BITS[-1])]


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
def estimated(r: Rating) -> Mask:
    """(criterion, design): its margin rests on an estimate."""
    flags = np.zeros((NAMES.size, r.designs.count), dtype=bool)
    for row, criterion, applies in zip(flags, CRITERIA, applying(r), strict=True):
        if criterion.estimated and np.count_nonzero(applies):
            row |= (applies & criterion.estimated(r)).any(axis=0)
    return flags & (margins(r) < np.inf)


def listed(flags: Mask) -> Labels[str]:
    """The names of the flagged criteria, or "none"."""
    return Labels(_BITS @ flags, _LISTS)


def reasons(r: Rating, number: int) -> Texts:
    """Why a criterion is not checked; empty where it is."""
    texts = np.full(r.designs.count, "", dtype=object)
    for applies, link in zip(applying(r)[number], CRITERIA[number].checks, strict=True):
        if np.count_nonzero(applies & unchecked(r)[number]):
            texts = np.where(applies & (texts == ""), r.first_errors(link), texts)
    return texts


def first_reason(r: Rating, among: Mask) -> Labels[str]:
    """Why the first of the flagged criteria is not checked."""
    texts = np.full(r.designs.count, "", dtype=object)
    for number in np.flatnonzero(among.any(axis=1))[::-1]:
        texts = np.where(among[number], reasons(r, number), texts)
    return Labels.of(texts)


def criteria_warnings(r: Rating) -> Findings:
    """Those of the criteria that apply."""
    for criterion, applies in zip(CRITERIA, applying(r), strict=True):
        for link, among in zip(criterion.checks, applies, strict=True):
            for source in link.warnings_from() if np.count_nonzero(among) else ():
                yield from (f.without(~among) for f in r.findings(source) if f.code == WARNING)
