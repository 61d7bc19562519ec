"""The kinds of gearing, and how a topic asks whichever each design is of."""

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

import numpy as np

from gearxl.core.arrays import Mask, merged
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.kinds.rack import Rack
from gearxl.rating.pair.kinds.ring import Ring
from gearxl.reading.cells import NA

# A design is of the last kind that selects it.
GEARINGS: list[Gearing] = [Gearing(), Ring(), Rack()]

Given = ParamSpec("Given")
Offer = TypeVar("Offer")


@quantity
def present(r: Rating) -> list[tuple[Gearing, Mask]]:
    found, free = [], np.ones(r.designs.count, dtype=bool)
    for kind in reversed(GEARINGS):
        if np.count_nonzero(rows := kind.selects(r) & free):
            found.append((kind, rows))
            free = free & ~rows
    return found or [(GEARINGS[0], free)]


def among(r: Rating, test: Callable[[Gearing], bool]) -> Mask:
    """The designs whose kind passes the test."""
    found = np.zeros(r.designs.count, dtype=bool)
    for kind, rows in present(r):
        if test(kind):
            found |= rows
    return found


def offered(
    method: Callable[Concatenate[Gearing, Rating, Given], Offer],
    r: Rating,
    /,
    *given: Given.args,
    **named: Given.kwargs,
) -> Offer:
    """That method of `Gearing`, as each design's own kind has it."""
    (first, _), *others = present(r)
    offers = {}
    for kind in (first, *(kind for kind, _ in others)):
        if (own := getattr(type(kind), method.__name__)) not in offers:
            offers[own] = own(kind, r, *given, **named)
    whole: Offer = next(iter(offers.values()))
    for kind, rows in others:
        whole = merged(rows, offers[getattr(type(kind), method.__name__)], whole)
    return whole


def found(
    method: Callable[Concatenate[Gearing, Rating, Given], Findings],
    r: Rating,
    /,
    *given: Given.args,
    **named: Given.kwargs,
) -> Findings:
    """What each kind finds among its own designs."""
    for kind, rows in present(r):
        for finding in getattr(kind, method.__name__)(r, *given, **named):
            yield finding.without(~rows)


def lacks(r: Rating, name: str) -> Mask:
    return among(r, lambda kind: name in kind.lacks)


def not_offered(name: str, r: Rating) -> Findings:
    for kind, rows in present(r):
        if name in kind.lacks:
            yield from where(rows, NA, kind.why_lacking)
