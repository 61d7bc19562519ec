"""The pair's geometry: can these gears be made, and will they mesh?"""

from dataclasses import replace

import numpy as np

from gearxl.core.arrays import Floats, Mask
from gearxl.core.geometry import (
    Geometry,
    least_shift_sum,
    mesh_geometry,
    sharp_contact_ratio,
)
from gearxl.core.load import least_pairs_by_lines
from gearxl.rating.engine.checks import Findings, Rating, blank, check, quantity
from gearxl.rating.engine.findings import mm, where
from gearxl.rating.engine.topic import Output, Topic, of_gears
from gearxl.rating.pair import service
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.plausibility import PLAUSIBLE, USUAL_FRICTION
from gearxl.rating.pair.service import READABLE
from gearxl.rating.pair.soundness import free_ring_tip
from gearxl.rating.pair.unused import ALL_USED
from gearxl.reading.cells import NUM


@quantity
def geometry(r: Rating) -> Geometry:
    return mesh_geometry(kinds.offered(Gearing.layout, r))


def given_rounding(r: Rating) -> Floats:
    """The default is the papers', and no standard's."""
    return np.nan_to_num(r.designs.as_typed("tip_rounding"))


@quantity
def sharp_geometry(r: Rating) -> Geometry:
    g, rounding = geometry(r), given_rounding(r)
    return (
        g
        if (rounding == g.layout.tip_rounding).all()
        else mesh_geometry(replace(g.layout, tip_rounding=rounding))
    )


def module(r: Rating) -> Floats:
    """Of the pair to rate."""
    return geometry(r).layout.module


@quantity
def meshing(r: Rating) -> Mask:
    """Where there is a path of contact to search along."""
    return geometry(r).contact_ratio > 1e-3


@check(READABLE)
def COUNTED(r: Rating) -> Findings:
    yield from blank(r, "z1")
    yield from blank(r, "z2")


@check(READABLE, consults=(PLAUSIBLE, USUAL_FRICTION, ALL_USED))
def DRAWN(r: Rating) -> Findings:
    d = r.designs
    if np.count_nonzero(np.isnan(d["z1"] + d["z2"] + gearing.module(r) + d["face_width"])):
        yield from blank(r, "z1")
        yield from blank(r, "z2")
        yield from gearing.no_module(r)
        yield from blank(r, "face_width")
    yield from kinds.found(Gearing.unfit, r)


def _no_working_angle(g: Geometry, unsolved: Mask) -> Findings:
    given, ring = ~np.isnan(g.layout.center_distance), g.layout.ring
    for rows, bound in ((~ring, "exceed"), (ring, "in a ring stay below")):
        yield from where(
            unsolved & ~given & rows,
            NUM,
            "no working pressure angle exists for {x1} + {x2} = {total:g}; "
            f"the shift sum must {bound} {{least:.3f}}",
            total=g.layout.shift.sum(axis=0),
            least=least_shift_sum(g),
        )
    for rows, bound in ((~ring, "sum"), (ring, "difference")):
        yield from where(
            unsolved & given & rows,
            NUM,
            "center_distance = {given} is impossible: it must exceed the base radii's "
            f"{bound}, {{least}}; leave it blank to derive it",
            given=mm(g.distance),
            least=mm(np.abs(g.base_radius.sum(axis=0))),
        )


def no_flank(g: Geometry, gear: int, among: Mask | bool = True) -> Findings:
    ring = g.layout.ring & (gear == 1)
    active_tip = g.tip_radius[gear] - g.layout.tip_rounding * g.layout.module
    yield from where(
        among & ~ring & ~(active_tip >= g.base_radius[gear]),
        NUM,
        "the {gear}'s flank ends at a diameter of {tip}, inside its base circle of {base}; raise "
        "{x#} or {tip_diameter#}, or check center_distance",
        gear,
        tip=mm(2 * active_tip),
        base=mm(2 * g.base_radius[gear]),
    )
    if np.count_nonzero(ring):
        yield from where(
            among & ring & (g.tip_radius[1] > g.base_radius[1]),
            NUM,
            "the ring's tips lie inside its base circle of {base}, where it has no "
            "involute; set {tip_diameter2} to at least {tip}, or lower {x2}",
            base=mm(-2 * g.base_radius[1]),
            tip=mm(free_ring_tip(g), 1),
        )


@check(DRAWN)
def SOLVED(r: Rating) -> Findings:
    return (found.without(service.slides(r)) for found in _unsolved(r))


def _unsolved(r: Rating) -> Findings:
    g = geometry(r)
    unsolved = ~(g.tan_working > 0)
    if np.count_nonzero(unsolved | np.isnan(g.contact_ratio) | g.layout.ring):
        yield from _no_working_angle(g, unsolved)
        for gear in (0, 1):
            yield from no_flank(g, gear, ~unsolved)
        yield from where(
            g.layout.ring & np.isnan(g.form_curvature[1]) & ~np.isnan(r.designs["cutter_teeth"]),
            NUM,
            "this cutter cannot shape the ring; lower cutter_teeth or cutter_shift, or leave "
            "them blank",
        )


@check(SOLVED)
def MESH(r: Rating) -> Findings:
    return kinds.found(Gearing.flaws, r, geometry(r))


# fmt: off
TOPIC = Topic("Geometry", [
    Output("ratio", "Gear ratio", "", MESH, lambda r: r.designs["z2"] / r.designs["z1"]),
    Output("center_distance", "Centre distance", "mm", MESH, lambda r: geometry(r).distance),
    Output("working_pressure_angle", "Working pressure angle", "°", MESH,
           lambda r: np.degrees(np.arctan(geometry(r).tan_working))),
    Output("contact_ratio", "Contact ratio after tip rounding", "", MESH,
           lambda r: geometry(r).contact_ratio),
    Output("sharp_contact_ratio", "Contact ratio with sharp tips", "", MESH,
           lambda r: sharp_contact_ratio(geometry(r))),
    Output("overlap_ratio", "Overlap ratio", "", MESH, lambda r: geometry(r).overlap_ratio),
    Output("total_contact_ratio", "Total contact ratio", "", MESH,
           lambda r: geometry(r).total_contact_ratio),
    Output("min_contact_length", "Least length of the contact lines", "mm", MESH,
           lambda r: least_pairs_by_lines(geometry(r)) * r.designs["face_width"]
           / geometry(r).cos_base_helix),
    Output("tip_shortening", "Tip shortening", "module", MESH,
           lambda r: geometry(r).tip_shortening),
    *of_gears("working_diameter", "Working pitch diameter", "mm", MESH,
              lambda r: 2 * np.abs(geometry(r).base_radius) * np.hypot(1, geometry(r).tan_working)),
    *of_gears("active_root_diameter", "Active root diameter", "mm", MESH,
              lambda r: 2 * np.hypot(geometry(r).base_radius, geometry(r).flank_start)),
])
# fmt: on
