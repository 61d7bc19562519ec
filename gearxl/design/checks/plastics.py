"""What the checks after VDI 2736 need, and the ranges in which they hold."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask
from gearxl.design.cells import NA, NUM, VALUE
from gearxl.design.checks.audit import Audit, Check, Findings, all_of, check, lacking
from gearxl.design.checks.mesh import MESH
from gearxl.design.checks.service import (
    ELASTIC,
    HOURS,
    KINDS,
    MATERIALS,
    SPEED,
    TORQUE,
    no_friction,
)
from gearxl.design.designs import GEARS
from gearxl.design.findings import WARNING, where


def loss_factor_range(a: Audit, among: Mask | bool = True) -> Findings:
    g = a.geometry
    longer_part = vdi2736.tip_contact_ratios(g).max(axis=0)
    outside: Mask = (np.abs(g.contact_ratio - 1.5) > 0.5) | (longer_part > 1)
    yield from where(
        outside & among,
        WARNING,
        "the loss factor holds for a contact ratio of 1 to 2 with at most 1 on either addendum; "
        "here efficiency, temperatures and mean wear are estimates",
    )


LOSS = Check(loss_factor_range, (MESH,))
STRESS = all_of(MESH, TORQUE, ELASTIC)


@check(MESH, TORQUE)
def ROOT_STRESS(a: Audit) -> Findings:
    yield from where(
        ~(a.root_stress.min(axis=0) > 0),
        NUM,
        "the root's form factors do not exist for this tooth shape; check root_radius and dedendum",
    )


@check(MATERIALS)
def LOSS_FRICTION(a: Audit) -> Findings:
    yield from no_friction(a, a.loss_friction)


EFFICIENCY = all_of(LOSS, LOSS_FRICTION)


@check(EFFICIENCY, TORQUE, SPEED, KINDS)
def HEAT(a: Audit) -> Findings:
    yield from where(
        ~a.designs.chose("housing", "open") & np.isnan(a.designs["housing_area"]),
        VALUE,
        "housing_area is blank; give the housing's outer surface in m², unless it is open",
    )


def _for_each_gear(find: Callable[[int, Audit], Findings], *needs: Check) -> tuple[Check, Check]:
    return Check(partial(find, 0), needs), Check(partial(find, 1), needs)


def _only(gear: int, a: Audit) -> Mask:
    return (np.arange(2) == gear)[:, None] & np.ones(a.designs.count, dtype=bool)


def _plastic(gear: int, a: Audit) -> Findings:
    yield from where(
        ~a.polymer[gear], NA, f"the {GEARS[gear]} is metal; this output is for polymer gears"
    )


def _with_limit(gear: int, a: Audit) -> Findings:
    yield from lacking(a, "temperature_limit", _only(gear, a))


def _mean_wear(gear: int, a: Audit) -> Findings:
    yield from lacking(a, "wear_factor", _only(gear, a))


def _strength(
    gear: int,
    a: Audit,
    place: str,
    curves: list[tuple[Mask, vdi2736.Curve]],
    temperature: Floats,
) -> Findings:
    on_curve = np.any([gears[gear] for gears, _ in curves], axis=0)
    yield from where(
        ~on_curve & np.isnan(a.designs.material(f"{place}_strength")[gear]),
        NA,
        f"{{material}} has no {place} fatigue curve here; give it a {place}_strength in a "
        "material table",
        material=a.designs.material_name(gear),
    )
    yield from where(
        on_curve & np.isnan(temperature[gear]),
        VALUE,
        f"the {place} strength needs the temperature; give friction and housing_area",
    )
    for values, (low, high), unit in (
        (a.cycles[gear], vdi2736.CYCLE_RANGE, "load cycles"),
        (temperature[gear].round(), vdi2736.TEMPERATURE_RANGE, "°C"),
    ):
        yield from where(
            on_curve & ((values < low) | (values > high)),
            WARNING,
            f"the {place} fatigue curve of {{material}} covers {low:g} to {high:g} {unit}; "
            f"its nearest edge stands in for {{value:.3g}} {unit}",
            material=a.designs.material_name(gear),
            value=values,
        )


def _root_strength(gear: int, a: Audit) -> Findings:
    return _strength(gear, a, "root", a.root_curves, a.root_temperature)


def _flank_strength(gear: int, a: Audit) -> Findings:
    return _strength(gear, a, "flank", a.flank_curves, a.flank_temperature)


TEMPERATURE = _for_each_gear(_plastic, HEAT)
TEMPERATURE_LIMIT = tuple(Check(partial(_with_limit, k), (TEMPERATURE[k],)) for k in (0, 1))
MEAN_WEAR = _for_each_gear(_mean_wear, LOSS, TORQUE, SPEED, HOURS, MATERIALS)
ROOT_SAFETY = _for_each_gear(_root_strength, ROOT_STRESS, SPEED, HOURS, MATERIALS)
FLANK_SAFETY = _for_each_gear(_flank_strength, STRESS, SPEED, HOURS)
