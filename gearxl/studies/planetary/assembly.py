"""Whether the planets go in: equally spaced, clear of each other, and with their rows in phase."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from gearxl.core import planetary
from gearxl.rating.engine.notes import WARNING, Amount, Note, note
from gearxl.rating.engine.wording import figure
from gearxl.rating.pair import mesh
from gearxl.reading.cells import NUM, GearError
from gearxl.reading.names import listed
from gearxl.studies.meshes import Mesh
from gearxl.studies.planetary.plan import Plan

_LEAST_GAP = 0.5  # modules between neighbouring planets, below which it warns


def _gap_of(meshes: Sequence[Mesh], planets: int) -> float:
    """The planet is gear 2 of the sun's mesh, which comes first, and gear 1 of the others."""
    first, *others = (mesh.geometry(each.rating) for each in meshes)
    tip = max([first.tip_radius[1].item(), *(g.tip_radius[0].item() for g in others)])
    return planetary.planet_gap(first.distance.item(), 2 * tip, planets)


def refuse_uneven(with_sun: Mesh, plan: Plan) -> None:
    """Where one row of teeth meets both sun and ring."""
    sun, planet = (int(teeth) for teeth in with_sun.designs.pair("z").ravel())
    ring, planets = plan.rings[0].teeth, plan.planets
    if not planetary.assembles(sun, ring, planets):
        counts = [
            str(n)
            for n in range(2, 9)
            if planetary.assembles(sun, ring, n) and _gap_of([with_sun], n) > 0
        ]
        raise GearError(
            f"{planets} planets do not assemble equally spaced, as z1 + z_ring = {sun + ring} "
            f"is no multiple of {planets}; use {_assembling(sun, planet, planets)}"
            + (f", or {listed(counts)} planets" if counts else ""),
            NUM,
        )


def _assembling(sun: int, planet: int, planets: int) -> str:
    """The nearest tooth counts that assemble without shifts, and whose planets clear each other."""
    fitting = [
        (s, p)
        for s, p in product(range(sun, sun + 40), range(max(planet - 40, 10), planet + 40))
        if planetary.assembles(s, s + 2 * p, planets)
        and planetary.planet_gap((s + p) / 2, p + 2, planets) > _LEAST_GAP
    ]
    fitting.sort(key=lambda counts: counts[0] - sun + abs(counts[1] - planet))
    texts = [f"{s}/{p}/{s + 2 * p}" for s, p in fitting[:2]]
    return f"z1/z2/z_ring = {' or '.join(texts)}" if texts else "other tooth counts"


def gap(meshes: Sequence[Mesh], planets: int) -> tuple[float, list[Note]]:
    """Between the tips of neighbouring planets."""
    found, inch = _gap_of(meshes, planets), meshes[0].designs.first_in_inch
    if found <= 0:
        most = max(n for n in range(1, planets) if _gap_of(meshes, n) > 0)
        raise GearError(
            f"neighbouring planets collide, as their tips overlap by "
            f"{figure(Amount(-found, 'mm'), inch)}; use at most {most} planets, or smaller planets "
            "on a larger sun",
            NUM,
        )
    template = "neighbouring planets are only {gap} apart at their tips"
    close = found < _LEAST_GAP * mesh.module(meshes[0].rating).item()
    return found, [note(WARNING, template, inch, gap=Amount(found, "mm"))] * close


def phase(with_sun: Mesh, plan: Plan) -> tuple[float, list[Note]]:
    """NaN for planets of one row."""
    if plan.second_row is None:
        return float("nan"), []
    sun, first = (int(teeth) for teeth in with_sun.designs.pair("z").ravel())
    second = plan.second_row.teeth
    mate = plan.rings[0].teeth if len(plan.rings) > 1 else -sun
    turns = Fraction(mate, first) - Fraction(plan.rings[-1].teeth, second)
    angle = planetary.row_phase(turns, (first, second), plan.planets)
    template = (
        "identical planets do not assemble equally spaced; going round the carrier, turn each "
        "planet's second row against its first by {angle} more than on the planet before, {way}"
    )
    way = "the way that you go" if angle > 0 else "against the way that you go"
    return angle, [note(WARNING, template, angle=Amount(abs(angle), "°"), way=way)] * (angle != 0)
