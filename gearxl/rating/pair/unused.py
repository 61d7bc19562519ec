"""An input that is given is used, or a warning says that it is not."""

from collections.abc import Callable, Iterator

import numpy as np

from gearxl.core.arrays import Mask, both, either
from gearxl.rating.engine.checks import Findings, Rating, check
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import WARNING
from gearxl.rating.inputs.fields import FLANK_CHANGES, INPUTS
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.service import READABLE

# Inputs, the designs that have no use for them, and why.
_IDLE: list[tuple[tuple[str, ...], Callable[[Rating], Mask], str]] = [
    (
        (*FLANK_CHANGES, "tip_relief_length"),
        lambda r: ~r.designs.chose("method", "loaded"),
        'only method "loaded" uses it; set method, or clear it',
    ),
    (
        ("tip_relief_length",),
        lambda r: r.designs.chose("method", "loaded") & ~either(r.designs.pair("tip_relief") > 0),
        "no tip relief is given",
    ),
    (
        ("block_hours", "step_angle", "curvature_constant"),
        lambda r: ~r.designs.chose("method", "block"),
        'only method "block" uses it; set method, or clear it',
    ),
    (
        ("housing_area",),
        lambda r: r.designs.chose("housing", "open") & ~service.metal_worm(r),
        'the housing is open; set housing to "closed" or "partly open", or clear it',
    ),
    (
        ("tip_shortening",),
        lambda r: both(~np.isnan(r.designs.pair("tip_diameter"))),
        "both tip diameters are given",
    ),
    (("axial_shrinkage1",), lambda r: np.isnan(r.designs["shrinkage1"]), "{shrinkage1} is blank"),
    (("axial_shrinkage2",), lambda r: np.isnan(r.designs["shrinkage2"]), "{shrinkage2} is blank"),
    (
        ("running_share",),
        lambda r: service.metal_pair(r) & ~service.slides(r),
        "it only cools polymer teeth; give the running time as hours",
    ),
    (
        ("roughness", "viscosity", "rating_standard", "agma_quality", "reliability"),
        lambda r: either(service.polymer(r)),
        "only a metal pair's rating uses it",
    ),
    (
        ("viscosity",),
        lambda r: service.metal_pair(r) & ~service.lubricated(r),
        'the gears run dry; set lubrication to "oil" or "grease"',
    ),
]


def idle_inputs(r: Rating) -> Iterator[tuple[str, Mask, str]]:
    """Each input's name, the designs that give it in vain, and why."""
    d = r.designs
    for name in d.passed_over:
        why = f"none of its values can be read; it takes {INPUTS[name].allowed}"
        yield name, np.ones(d.count, dtype=bool), why
    for names, idle, why in _IDLE:
        for name in sorted(d.readings.keys() & names):
            yield name, d.given(name) & idle(r), why
    for kind, rows in kinds.present(r):
        for name in sorted(d.readings.keys() & kind.ignores):
            yield name, d.given(name) & rows, f"{kind.name} has no use for it"


@check(READABLE)
def ALL_USED(r: Rating) -> Findings:
    for name, rows, why in idle_inputs(r):
        yield from ignored(rows, name, why)


def ignored(rows: Mask, name: str, why: str) -> Findings:
    return where(rows, WARNING, f"the input {{{name}}} is ignored, as {why}")
