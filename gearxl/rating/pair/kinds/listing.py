"""The kinds of gearing, and how a topic asks whichever each design is of."""

from collections.abc import Callable, Iterator
from typing import Concatenate, ParamSpec, TypeVar

import numpy as np

from gearxl.core.arrays import Floats, Mask, merged
from gearxl.core.screw import Screw
from gearxl.rating.engine.checks import Findings, Rating, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.pair.kinds.bevel import Bevel
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.kinds.rack import Rack
from gearxl.rating.pair.kinds.ring import Ring
from gearxl.rating.pair.kinds.worm import Worm
from gearxl.reading.cells import NA, GearError

# A design is of the last kind that selects it.
GEARINGS: list[Gearing] = [Gearing(), Ring(), Rack(), Worm(), Bevel()]

Given = ParamSpec("Given")
Offer = TypeVar("Offer")


@quantity
def present(r: Rating) -> list[tuple[Gearing, Mask]]:
    found, free = [], np.ones(r.designs.count, dtype=bool)
    for kind in reversed(GEARINGS):
        if not (kind.parallel or "gearing" in r.designs):
            continue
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


@quantity
def sliding_teeth(r: Rating) -> Screw:
    """Ask only if some design's teeth slide."""
    return next(teeth for kind, _ in present(r) if (teeth := kind.sliding_teeth(r)))


def _lacking(r: Rating, name: str) -> Iterator[tuple[Mask, str]]:
    for kind, rows in present(r):
        for lack in kind.lacks:
            if name in lack.names:
                yield rows & lack.among(r) if lack.among else rows, lack.why


def lacks(r: Rating, name: str) -> Mask:
    found = np.zeros(r.designs.count, dtype=bool)
    for rows, _ in _lacking(r, name):
        found |= rows
    return found


def not_offered(name: str, r: Rating) -> Findings:
    for rows, why in _lacking(r, name):
        yield from where(rows, NA, why, name=name)


def restated(name: str, value: Callable[[Rating], Floats], r: Rating) -> Floats:
    """An output's values, with those that a kind gives itself."""
    values, stem = value(r), name.rstrip("12")
    for kind, rows in present(r):
        if own := kind.restated.get(stem):
            values = np.where(rows, own(r) if stem == name else own(r)[int(name[-1]) - 1], values)
    return values


def refuse_angled(r: Rating, what: str) -> None:
    """For one design."""
    if not (kind := present(r)[0][0]).parallel:
        raise GearError(f"{what} is only for parallel gears, and this is {kind.name}", NA)
