"""A planetary stage as two ordinary meshes, seen from the carrier."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from gearxl.core import planetary
from gearxl.core.arrays import Floats
from gearxl.core.geometry import RACK, ROUNDING, tight_shift_sum
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import WARNING, Amount, Names, Note, note
from gearxl.rating.engine.wording import figure
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import friction, loading, losses, mesh
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.reading.cells import NUM, GearError
from gearxl.reading.names import listed

MESHES = ("sun and planet", "planet and ring")
_OF_THE_RING = {
    "x1": "x2",
    "x2": "x_ring",
    "z1": "z2",
    "z2": "z_ring",
    "tip_relief1": "tip_relief2",
}
for _stem in ("tip_diameter", "thickness_allowance"):
    _OF_THE_RING |= {f"{_stem}1": f"{_stem}2", f"{_stem}2": f"{_stem}_ring"}
MESH_NAMES = (
    Names(("sun", "planet"), "this stage", (), f"between {MESHES[0]}"),
    Names(("planet", "ring"), "this stage", tuple(_OF_THE_RING.items()), f"between {MESHES[1]}"),
)
_SHARED_WITH_THE_RING = ("thickness_tolerance", "tip_tolerance", "runout")  # of the planet
_LEAST_GAP = 0.5  # modules between neighbouring planets, below which it warns
_LARGEST_DERIVED_SHIFT = 1.0
_OF_PAIR_ONLY = ("span_teeth1", "span_teeth2", "pin_diameter1", "pin_diameter2", "stroke")


@dataclass(frozen=True)
class Plan:
    """What the design, of sun and planet, does not say. NaN is a blank."""

    ring_teeth: int
    planets: int
    ring_material: float
    ring_shift: float
    ring_tip: float
    ring_allowance: float
    driver: str
    fixed: str
    load_factor: float


@dataclass(frozen=True)
class Stage:
    """`speeds` and `torques` are shares of the driver's. `loads` are each mesh's gear 1 torque."""

    plan: Plan
    driven: Rating
    meshes: tuple[Rating, Rating]
    speeds: dict[str, float]
    torques: dict[str, float]
    loads: tuple[float, float]
    gap: float
    notes: list[Note]

    @property
    def output(self) -> str:
        return next(m for m in planetary.MEMBERS if m not in (self.plan.driver, self.plan.fixed))

    @property
    def efficiency(self) -> float:
        """Only the power that rolls through the meshes suffers their losses."""
        rolling = abs(self.torques["sun"] * (self.speeds["sun"] - self.speeds["carrier"]))
        return 1 - rolling * sum(_loss_share(each) for each in self.meshes)


def _loss_share(r: Rating) -> float:
    return (friction.loss_friction(r) * losses.loss_factor(r)).item()


def build_stage(design: Designs, plan: Plan) -> Stage:
    """Use it under `np.errstate(all="ignore")`."""
    driven = Rating(design)
    _refuse_unfit(driven, plan)
    sun, planet, g = int(design["z1"][0]), int(design["z2"][0]), mesh.geometry(driven)
    k = plan.ring_teeth / sun
    speeds, shares = planetary.speed_shares(k, plan.driver, plan.fixed), planetary.torque_shares(k)
    torques = {member: share / shares[plan.driver] for member, share in shares.items()}
    sun_load = abs(torques["sun"]) * plan.load_factor / plan.planets
    loads = sun_load, sun_load * planet / sun
    rolling = abs(speeds["sun"] - speeds["carrier"]) * design["speed"]

    def loaded(pair: Designs, load: float, speed: Floats) -> Designs:
        under = pair.under(loading.torque(driven) * load).varied(**dict.fromkeys(_OF_PAIR_ONLY))
        return under.varied(speed=speed, peak_torque=design["peak_torque"] * load)

    with_ring, notes = _ring_pair(design, plan, g.distance, 2 * g.tip_radius[1])
    with_sun = design.varied(cutter_teeth=None, cutter_shift=None)
    pairs = loaded(with_sun, loads[0], rolling), loaded(with_ring, loads[1], rolling * sun / planet)
    unused = "the input {name} is ignored, as a stage has no use for it"
    notes += [note(WARNING, unused, name=name) for name in _OF_PAIR_ONLY if design.given(name)[0]]
    Rating(pairs[1]).require(mesh.MESH, MESH_NAMES[1])
    gap = _gap(driven, plan)
    if gap < _LEAST_GAP * g.layout.module[0]:
        template = "neighbouring planets are only {gap} apart at their tips"
        notes.append(note(WARNING, template, design.first_in_inch, gap=Amount(gap, "mm")))
    return Stage(plan, driven, _joined(pairs, plan), speeds, torques, loads, gap, notes)


def _refuse_unfit(driven: Rating, plan: Plan) -> None:
    design = driven.designs
    kinds.refuse_angled(driven, "a planetary stage")
    driven.require(mesh.DRAWN)
    if plan.driver == plan.fixed:
        raise GearError(f"the {plan.fixed} cannot both drive and be fixed; change driver or fixed")
    if not 0 < design["z2"][0] < RACK:
        raise GearError("z2 is the planet, so it is positive; give the ring as z_ring", NUM)
    if np.isnan(loading.stated_torque(driven)[0]) and design["force"][0] > 0:
        raise GearError("a stage takes the driving member's torque or power, not force; give one")
    driven.require(mesh.MESH, MESH_NAMES[0])
    sun, ring = int(design["z1"][0]), plan.ring_teeth
    if not planetary.assembles(sun, ring, plan.planets):
        counts = [
            str(n)
            for n in range(2, 9)
            if planetary.assembles(sun, ring, n) and _gap_of(driven, n) > 0
        ]
        raise GearError(
            f"{plan.planets} planets do not assemble equally spaced, as z1 + z_ring = {sun + ring} "
            f"is no multiple of {plan.planets}; use {_assembling(design, plan.planets)}"
            + (f", or {listed(counts)} planets" if counts else ""),
            NUM,
        )


def _assembling(design: Designs, planets: int) -> str:
    """The nearest tooth counts that assemble without shifts, and whose planets clear each other."""
    sun, planet = int(design["z1"][0]), int(design["z2"][0])
    fitting = [
        (s, p)
        for s, p in product(range(sun, sun + 40), range(max(planet - 40, 10), planet + 40))
        if planetary.assembles(s, s + 2 * p, planets)
        and planetary.planet_gap((s + p) / 2, p + 2, planets) > _LEAST_GAP
    ]
    fitting.sort(key=lambda counts: counts[0] - sun + abs(counts[1] - planet))
    texts = [f"{s}/{p}/{s + 2 * p}" for s, p in fitting[:2]]
    return f"z1/z2/z_ring = {' or '.join(texts)}" if texts else "other tooth counts"


def _gap_of(driven: Rating, planets: int) -> float:
    g = mesh.geometry(driven)
    return planetary.planet_gap(g.distance.item(), 2 * g.tip_radius[1].item(), planets)


def _gap(driven: Rating, plan: Plan) -> float:
    gap = _gap_of(driven, plan.planets)
    if gap <= 0:
        most = max(n for n in range(1, plan.planets) if _gap_of(driven, n) > 0)
        overlap = figure(Amount(-gap, "mm"), driven.designs.first_in_inch)
        raise GearError(
            f"neighbouring planets collide, as their tips overlap by {overlap}; use at most "
            f"{most} planets, or smaller planets on a larger sun",
            NUM,
        )
    return gap


def _ring_pair(
    design: Designs, plan: Plan, distance: Floats, planet_tip: Floats
) -> tuple[Designs, list[Note]]:
    """Both meshes have one centre distance. A blank x_ring is the shift that suits it."""
    pair = design.varied(
        z1=design["z2"],
        z2=-plan.ring_teeth,
        x1=design["x2"],
        x2=0.0,
        pinion=design["wheel"],
        wheel=plan.ring_material,
        center_distance=distance,
        tip_diameter1=planet_tip,
        tip_diameter2=plan.ring_tip,
        tip_shortening=None,
        thickness_allowance1=design["thickness_allowance2"],
        thickness_allowance2=plan.ring_allowance,
        tip_relief1=design["tip_relief2"],
        tip_relief2=None,
    ).varied(None, **{f"{stem}1": design[f"{stem}2"] for stem in _SHARED_WITH_THE_RING})
    tight = (tight_shift_sum(mesh.geometry(Rating(pair))) - design["x2"]).item()
    # A centre distance given for its backlash must not be taken up by the ring's shift.
    nominal = Rating(
        pair.varied(
            center_distance=mesh.geometry(Rating(design.varied(center_distance=None))).distance
        )
    )
    suited = min(tight, (tight_shift_sum(mesh.geometry(nominal)) - design["x2"]).item())
    plain, given = int(design["z1"][0] + 2 * design["z2"][0]), plan.ring_shift == plan.ring_shift
    shifts = np.abs(design.pair("x")).sum()
    if tight != tight or not (given or abs(suited) <= _LARGEST_DERIVED_SHIFT + 2 * shifts):
        raise GearError(
            f"a ring of {plan.ring_teeth} teeth does not fit the centre distance of sun and "
            f"planet; without shifts, z_ring is z1 + 2 z2 = {plain}",
            NUM,
        )
    if not given:
        shift = round(suited, 9) + 0.0
        taken = "cut the ring with x_ring = {shift:.4g}, which fits the centre distance"
        return pair.varied(x2=shift), [note(WARNING, taken, shift=shift)] * (abs(shift) > ROUNDING)
    thinned = (plan.ring_allowance + design["thickness_allowance2"][0]) / gearing.module(nominal)[0]
    if plan.ring_shift + thinned / 2 / mesh.geometry(nominal).tan_normal[0] > tight + 2 * ROUNDING:
        raise GearError(
            f"the ring jams on the planets at x_ring = {plan.ring_shift:g}; set x_ring to "
            f"{tight:.4f}, or leave it blank",
            NUM,
        )
    return pair.varied(x2=plan.ring_shift), []


def _joined(pairs: tuple[Designs, Designs], plan: Plan) -> tuple[Rating, Rating]:
    """Sun and ring meet every planet, and so the mean of their loads.

    The planet is the hardest-working one. It is bent both ways, and warmed by both meshes.
    """
    inner, outer = (_loss_share(Rating(pair)) for pair in pairs)
    both, planets, mean = inner + outer, plan.planets, 1 / plan.load_factor
    of_sun, of_ring = (both / inner, both / outer) if both > 0 else (2.0, 2.0)
    reversed_load = pairs[0].chose("reversing", "yes")[0]
    reversed_sun = reversed_load or pairs[0].chose("reversing", "pinion")[0]
    with_sun = pairs[0].varied(
        reversing="yes" if reversed_sun else "wheel",
        mates1=planets,
        mean_load1=mean,
        heating1=mean,
        heating2=of_sun,
        all_heat=planets * mean * of_sun,
    )
    with_ring = pairs[1].varied(
        reversing="yes" if reversed_load else "pinion",
        mates1=1,
        mates2=planets,
        mean_load1=1,
        mean_load2=mean,
        heating1=of_ring,
        heating2=mean,
        all_heat=planets * mean * of_ring,
    )
    return Rating(with_sun), Rating(with_ring)
