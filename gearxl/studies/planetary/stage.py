"""A planetary stage as ordinary meshes, seen from the carrier."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearxl.core import planetary
from gearxl.core.geometry import RACK
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import WARNING, Names, Note, note
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import loading, losses, mesh
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.reading.cells import NUM, GearError
from gearxl.studies.meshes import Mesh, heat_shares
from gearxl.studies.planetary import assembly
from gearxl.studies.planetary.plan import Plan
from gearxl.studies.planetary.rings import ring_names, ring_pair

_WITH_THE_SUN = Names(("sun", "planet"), "this stage", (), "between sun and planet")
_OF_PAIR_ONLY = ("span_teeth1", "span_teeth2", "pin_diameter1", "pin_diameter2", "stroke")
_SLIGHT = 0.1  # of a tooth's load: one on its other flank that does not count as reversing


@dataclass(frozen=True)
class Flow:
    """Each member's speed and lossless torque, as shares of the driver's.

    `loads` are the torques of each mesh's gear 1, of all planets together. An efficiency is NaN if
    a friction is unknown.
    """

    output: str
    speeds: dict[str, float]
    torques: dict[str, float]
    loads: Sequence[float]
    efficiency: float
    back_efficiency: float

    @property
    def ratio(self) -> float:
        return 1 / self.speeds[self.output]

    @property
    def locks(self) -> bool:
        return self.back_efficiency <= 0

    @property
    def self_locking(self) -> str:
        return "running" if self.locks else "no"

    @property
    def rolling(self) -> float:
        """The sun's speed against the carrier."""
        return abs(self.speeds["sun"] - self.speeds["carrier"])


@dataclass(frozen=True)
class Stage:
    """Its `meshes` have their speeds, and no load yet: the sun's, and then each ring's."""

    plan: Plan
    meshes: Sequence[Mesh]
    flow: Flow
    gap: float
    phase: float
    notes: list[Note]


def build_stage(design: Designs, plan: Plan) -> Stage:
    """Use it under `np.errstate(all="ignore")`."""
    unused = "the input {name} is ignored, as a stage has no use for it"
    notes = [note(WARNING, unused, name=name) for name in _OF_PAIR_ONLY if design.given(name)[0]]
    driven = Rating(design.varied(**dict.fromkeys(_OF_PAIR_ONLY)))
    _refuse_unfit(driven, plan)
    meshes = [Mesh(driven.designs.varied(cutter_teeth=None, cutter_shift=None), _WITH_THE_SUN)]
    rows = [*[None] * (len(plan.rings) - 1), plan.second_row]
    if rows[0] is None:
        assembly.refuse_uneven(meshes[0], plan)
    for ring, row in zip(plan.rings, rows, strict=True):
        pair, of_ring = ring_pair(driven, ring, row)
        meshes.append(Mesh(pair, ring_names(ring, row)))
        meshes[-1].rating.require(mesh.MESH, meshes[-1].names)
        notes += of_ring
    flow = _split_ring(meshes) if len(meshes) > 2 else _one_ring(meshes, plan)
    gap, of_gap = assembly.gap(meshes, plan.planets)
    phase, of_phase = assembly.phase(meshes[0], plan)
    locks = np.array([flow.locks])
    for each in meshes:
        notes += [f.notes().names[0] for f in losses.no_promise_of_locking(each.rating, locks)]
    return Stage(plan, _joined(meshes, plan, flow), flow, gap, phase, notes + of_gap + of_phase)


def _refuse_unfit(driven: Rating, plan: Plan) -> None:
    design = driven.designs
    kinds.refuse_angled(driven, "a planetary stage")
    driven.require(mesh.DRAWN)
    if plan.driver == plan.fixed:
        raise GearError(f"the {plan.fixed} cannot both drive and be fixed; change driver or fixed")
    if len(plan.rings) > 1 and (plan.driver, plan.fixed) != ("sun", "ring"):
        raise GearError(
            "a split ring is rated with the sun driving and the first ring fixed; clear driver and "
            "fixed, and see back_efficiency for the other way round"
        )
    if not 0 < design["z2"][0] < RACK:
        raise GearError("z2 is the planet, so it is positive; give the ring as z_ring", NUM)
    if loading.as_a_force(driven)[0]:
        raise GearError("a stage takes the driving member's torque or power, not force; give one")
    driven.require(mesh.MESH, _WITH_THE_SUN)


def _ratios(meshes: Sequence[Mesh]) -> list[float]:
    return [loading.reduction(each.rating).item() for each in meshes]


def _one_ring(meshes: Sequence[Mesh], plan: Plan) -> Flow:
    """Only the power that rolls through the meshes suffers their losses."""
    inner, outer = _ratios(meshes)
    speeds = planetary.speed_shares(inner * outer, plan.driver, plan.fixed)
    shares = planetary.torque_shares(inner * outer)
    torques = {member: share / shares[plan.driver] for member, share in shares.items()}
    sun = abs(torques["sun"])
    rolling = sun * abs(speeds["sun"] - speeds["carrier"])
    efficiency = 1 - rolling * sum(1 - each.efficiency for each in meshes)
    output = next(m for m in planetary.MEMBERS if m not in (plan.driver, plan.fixed))
    return Flow(output, speeds, torques, (sun, sun * inner), efficiency, efficiency)


def _split_ring(meshes: Sequence[Mesh]) -> Flow:
    """Without a known friction, the meshes are loaded as if they lost nothing."""
    inner, first, second = _ratios(meshes)
    k, i = inner * first, first / second
    if abs(1 - i) < 1e-12:
        raise GearError(
            "the second ring would stand still, as z_ring2 / z_planet2 equals z_ring / z2; give it "
            "a tooth more or fewer",
            NUM,
        )
    ratio = planetary.split_ring_ratio(k, i)
    weights = np.array(planetary.split_ring_weights(i, [each.efficiency for each in meshes]))
    efficiency = planetary.split_ring_gain(k, i, weights.tolist()) / ratio
    backwards = ratio / planetary.split_ring_gain(k, i, (1 / weights).tolist())
    gain = ratio * np.nan_to_num(efficiency, nan=1)
    on_planets = np.abs([(gain - 1) / first, gain / second]) * np.fmax(weights[1:], 1)
    return Flow(
        "ring2",
        {"sun": 1.0, "ring": 0.0, "carrier": 1 / (1 + k), "ring2": 1 / ratio},
        {"sun": 1.0, "ring": ratio - 1, "carrier": 0.0, "ring2": -ratio},
        (1.0, *on_planets.tolist()),
        efficiency,
        backwards,
    )


def _joined(meshes: Sequence[Mesh], plan: Plan, flow: Flow) -> list[Mesh]:
    """Sun and rings meet every planet, and so the mean of their loads.

    The planet is the hardest-working one.
    """
    inner, planets, mean = _ratios(meshes)[0], plan.planets, 1 / plan.load_factor
    speeds = [flow.rolling, *[flow.rolling / inner] * len(plan.rings)]
    on_gear2 = [flow.torques["sun"] * inner, *(flow.torques[ring.name] for ring in plan.rings)]
    meshes = [
        replace(each, load=load / mean / planets, lever=abs(torque / flow.torques[flow.output]))
        for each, load, torque in zip(meshes, flow.loads, on_gear2, strict=True)
    ]
    joined: list[Mesh] = []
    for each, speed, share in zip(meshes, speeds, heat_shares(meshes, speeds), strict=True):
        central = 2 if joined else 1
        factors = {"mates1": 1.0, "mean_load1": 1.0, f"mates{central}": planets}
        factors |= {f"mean_load{central}": mean, f"heating{central}": mean}
        factors |= {"speed": speed * each.designs["speed"].item()}
        joined.append(each.varied(all_heat=planets * mean * share, **factors))
    if plan.second_row is None or len(plan.rings) > 1:
        joined[:2] = _on_one_row(meshes[:2], joined[:2], speeds[:2], flow)
    return joined


def _on_one_row(
    plain: Sequence[Mesh], joined: Sequence[Mesh], speeds: Sequence[float], flow: Flow
) -> list[Mesh]:
    """Teeth that meet both sun and ring are warmed by both, and may be bent both ways."""
    of_sun, of_ring = heat_shares(plain, speeds)
    with_sun, with_ring = joined[0].varied(heating2=of_sun), joined[1].varied(heating1=of_ring)
    if flow.torques["sun"] * flow.torques["ring"] < 0:
        return [with_sun, with_ring]
    slight = flow.loads[0] * _ratios(plain)[0] < _SLIGHT * flow.loads[1]
    return [with_sun.bent_both_ways(1), with_ring if slight else with_ring.bent_both_ways(0)]
