"""The load, speed, time and materials that an output needs."""

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.design.cells import VALUE
from gearxl.design.checks.audit import Audit, Findings, blank, check, lacking
from gearxl.design.checks.mesh import READABLE
from gearxl.design.designs import GEARS
from gearxl.design.findings import where


@check(READABLE)
def TORQUE(a: Audit) -> Findings:
    if np.count_nonzero(np.isnan(a.torque)):
        yield from blank(a, "torque")
        yield from where(
            np.isnan(a.torque) & ~np.isnan(a.designs["power"]),
            VALUE,
            "power gives no torque without a speed; give speed in rpm",
        )


@check(READABLE)
def SPEED(a: Audit) -> Findings:
    yield from blank(a, "speed")


@check(READABLE)
def HOURS(a: Audit) -> Findings:
    yield from blank(a, "hours")


@check(READABLE)
def MATERIALS(a: Audit) -> Findings:
    for gear in GEARS:
        yield from blank(a, gear)


@check(MATERIALS)
def ELASTIC(a: Audit) -> Findings:
    if np.count_nonzero(np.isnan(a.compliance)):
        yield from lacking(a, "modulus")
        yield from lacking(a, "poisson")


@check(MATERIALS)
def KINDS(a: Audit) -> Findings:
    yield from lacking(a, "kind")


def no_friction(a: Audit, friction: Floats, among: Mask | bool = True) -> Findings:
    missing = np.isnan(friction) & among
    if not np.count_nonzero(missing):
        return
    yield from lacking(a, "kind", missing)
    kinds = a.designs.material("kind").sum(axis=0)
    for polymers, pair in ((0, "metal"), (2, "polymer")):
        yield from where(
            missing & (kinds == polymers),
            VALUE,
            f"friction is blank, and a {pair} pair has no default; give its friction coefficient",
        )
    yield from lacking(a, "friction", missing & (kinds == 1) & a.polymer)


@check(MATERIALS)
def FRICTION(a: Audit) -> Findings:
    yield from no_friction(a, a.friction)
