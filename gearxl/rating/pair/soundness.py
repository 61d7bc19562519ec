"""The limits of a sound mesh: how far a pair is from each, and what to do past it."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gearxl.core import ring
from gearxl.core.arrays import Floats, Ints, Mask, either, take
from gearxl.core.geometry import (
    ROUNDING,
    Geometry,
    mesh_geometry,
    sharp_contact_ratio,
    tight_shift_sum,
    tip_thickness,
)
from gearxl.core.worst_mesh import tip_clearances
from gearxl.rating.engine.checks import Findings
from gearxl.rating.engine.findings import mm, rounded_down, rounded_up, where
from gearxl.rating.engine.notes import REMARK, THREAT, WARNING
from gearxl.reading.cells import NUM

THIN_TIP = 0.2  # modules
_HARDLY = 0.02  # modules of undercut that only draw a remark
_HOLDS = 0.5  # the least contact ratio at which standing teeth are rated
_DEEP = 0.25  # modules along the path: less than this, a tip's chamfer clears


@dataclass(frozen=True)
class Slack:
    """Each gear's distances from the limits, in modules; negative past them."""

    tip_thickness: Floats
    clearance: Floats
    undercut: Floats
    fillet: Floats

    @classmethod
    def of(cls, g: Geometry) -> "Slack":
        m = g.layout.module
        # What a cutter has undercut, the mate's tip clears as deep as that cutter reached.
        reached = np.fmin(g.form_curvature / m, g.spare_shift / g.sin_transverse)
        return cls(
            tip_thickness=tip_thickness(g) / m,
            clearance=tip_clearances(g) / m + ROUNDING,
            undercut=g.spare_shift,
            fillet=np.where(reached == np.inf, 1, g.tip_reach / m - reached),
        )

    def least(self) -> Floats:
        return np.minimum(
            np.minimum(self.tip_thickness - THIN_TIP, self.clearance),
            np.minimum(self.undercut, self.fillet),
        )


def _spare_thickness(g: Geometry) -> Floats:
    """The normal backlash, in modules."""
    return 2 * g.tan_normal * (tight_shift_sum(g) - g.cut_shift.sum(axis=0))


def soundness(g: Geometry) -> Floats:
    """Above zero where the mesh draws no error and no warning. Continuous, to guide a search."""
    # Rounding may use the allowance on backlash, but a search may not.
    backlash = np.where(np.isnan(g.layout.center_distance), 1, _spare_thickness(g) + ROUNDING / 100)
    least = np.min([*Slack.of(g).least(), backlash, g.contact_ratio - 1], axis=0)
    if np.count_nonzero(g.layout.ring):
        least = np.where(g.layout.ring, np.minimum(least, ring.trochoid_room(g)), least)
    return np.nan_to_num(least, nan=-np.inf)


def flaws(g: Geometry, standing: Mask) -> Findings:
    slack = Slack.of(g)
    if np.count_nonzero(g.layout.ring):
        yield from _in_a_ring(g)
    if np.count_nonzero(slack.least() <= 0):
        for gear in (0, 1):
            yield from _teeth(g, slack, gear)
        yield from _undercut(g)
    if np.count_nonzero(g.contact_ratio < 1):
        yield from _short_contact(g, standing)
    given = ~np.isnan(g.layout.center_distance)
    if np.count_nonzero(given) or g.layout.thinned:
        spare = _spare_thickness(g)
        thinning = rounded_up(-spare * g.layout.module, 3)
        yield from where(
            (spare < -ROUNDING) & given,
            THREAT,
            "there is negative backlash at center_distance = {given}; thin the teeth by at least "
            "{thinning} in all, or lower {x1} + {x2} to {total:g}",
            given=mm(g.distance.round(6)),
            thinning=mm(thinning, 1),
            total=rounded_down(g.layout.shift.sum(axis=0) + spare / 2 / g.tan_normal, 4),
        )
        yield from where(
            (spare < -ROUNDING) & ~given,
            THREAT,
            "there is negative backlash, as a positive thickness allowance thickens the tooth: "
            "was it meant to be negative?",
        )


def free_ring_tip(g: Geometry) -> Floats:
    """The least tip diameter at which a ring's teeth stay on the involutes of both gears."""
    lowest = np.maximum(g.form_curvature[0], 0) + ROUNDING * g.layout.module
    active = np.hypot(g.base_radius[1], g.line - lowest)
    return rounded_up(
        2 * np.fmax(active - g.layout.tip_rounding * g.layout.module, -g.base_radius[1] * 1.0001), 3
    )


def _in_a_ring(g: Geometry) -> Findings:
    rings = g.layout.ring
    yield from where(
        rings & (g.tip_reach[0] < 0),
        NUM,
        "involute interference: the ring's tips cut into the {gear}'s root; set {tip_diameter2} "
        "to at least {tip}, or raise {x1} and lower {x2}",
        tip=mm(free_ring_tip(g), 1),
    )
    yield from where(
        rings & (g.tip_reach[0] >= 0) & (ring.trochoid_room(g) < 0),
        NUM,
        "trochoid interference: the tips of {gear} and ring strike each other as they leave the "
        "mesh; give the ring at least {teeth:g} teeth ({z2} = -{teeth:g}), or a lower {x2}",
        teeth=partial(_roomy_ring, g),
    )
    yield from where(
        rings & (ring.trimming_room(g) < 0),
        WARNING,
        "slide the {gear} into the ring along its axis: trimming interference keeps it from being "
        "moved into mesh from the centre",
        0,
    )


def _roomy_ring(g: Geometry, rows: Ints) -> Floats:
    layout = take(g.layout, rows)
    derived = np.full_like(layout.tip_diameter, np.nan)
    layout = replace(
        layout, teeth=layout.teeth.copy(), tip_diameter=derived, center_distance=derived[0]
    )
    with np.errstate(all="ignore"):
        for _ in range(100):
            tight = ring.trochoid_room(mesh_geometry(layout)) < 0
            if not tight.any():
                break
            layout.teeth[1, tight] -= 1
    return -layout.teeth[1]


def _teeth(g: Geometry, slack: Slack, gear: int) -> Findings:
    thickness, m = slack.tip_thickness[gear], g.layout.module
    yield from pointed(g, thickness, gear)
    yield from where(
        slack.clearance[gear] < 0,
        NUM,
        "the {gear}'s tips reach {depth} into the {mate}'s root circle; shorten them by "
        "{tip_diameter#} or addendum, or raise dedendum or tip_shortening",
        gear,
        depth=mm(lambda rows: rounded_up((ROUNDING - slack.clearance[gear, rows]) * m[rows], 3), 1),
    )
    yield from where(
        thickness < THIN_TIP,
        WARNING,
        "the {gear}'s tips are only {thickness:g} modules thick, where "
        f"{THIN_TIP} is the usual least; lower {{x#}} or {{tip_diameter#}}",
        gear,
        thickness=lambda rows: rounded_down(thickness[rows], 2),
    )
    in_fillet, by_ring = slack.fillet[gear] < -ROUNDING, g.layout.ring & (gear == 0)
    yield from where(
        (slack.fillet[gear] < -_DEEP) & (g.tip_reach[gear] <= 0) & ~g.layout.ring,
        NUM,
        "tip interference: the {mate}'s tips cut into the {gear}'s root, deeper than its cutter "
        "went; lower addendum or {tip_diameter@}, or raise dedendum",
        gear,
    )
    touch = "the {mate}'s tips touch the {gear}'s root fillet, below its involute; "
    mend = "lower root_radius or {tip_diameter@}, or raise dedendum"
    yield from where(in_fillet & ~by_ring, WARNING, touch + mend, gear)
    if np.count_nonzero(in_fillet & by_ring):
        mend, tip = "set {tip_diameter2} to at least {tip}", mm(free_ring_tip(g), 1)
        yield from where(in_fillet & by_ring, WARNING, touch + mend, gear, tip=tip)


def pointed(g: Geometry, thickness: Floats, gear: int) -> Findings:
    yield from where(
        thickness <= 0,
        NUM,
        "the {gear}'s teeth are pointed at {x#} = {x:.3g}; lower {x#} or {tip_diameter#}",
        gear,
        x=lambda rows: g.layout.shift[gear, rows].round(3),
    )


def _undercut(g: Geometry) -> Findings:
    """Shifts are advised only after trying them: on few teeth they thin the tips too far."""
    undercut = g.spare_shift < 0
    (rows,) = either(undercut).nonzero()
    if not rows.size:
        return
    x = g.layout.shift
    cure = np.where(undercut, rounded_up(x - g.spare_shift + 1e-9, 3), x)
    balanced = np.where(undercut, cure, rounded_down(x - (cure - x)[::-1], 3))
    alone, together = np.zeros((2, x.shape[1]), dtype=bool)
    shifts = np.hstack([cure[:, rows], balanced[:, rows]])
    trials = replace(take(g.layout, np.tile(rows, 2)), shift=shifts)
    alone[rows], together[rows] = (soundness(mesh_geometry(trials)) > 0).reshape(2, -1)
    teeth = np.ceil(g.layout.teeth - 2 * g.spare_shift * g.cos_helix / g.sin_transverse**2)
    flaw = "the {gear} is undercut with {z#} = {z:g}, so contact starts at its form circle; "
    shift = flaw + "if it is yours to cut, set {x#} to at least {least:g}"
    for gear in (0, 1):
        z, least, hardly = g.layout.teeth[gear], cure[gear], g.spare_shift[gear] > -_HARDLY
        for level, cut in ((WARNING, undercut[gear] & ~hardly), (REMARK, undercut[gear] & hardly)):
            yield from where(cut & alone, level, shift, gear, z=z, least=least)
            yield from where(
                cut & ~alone & together,
                level,
                shift + " and {x@} to {other:g}",
                gear,
                z=z,
                least=least,
                other=balanced[1 - gear],
            )
            yield from where(
                cut & ~alone & ~together,
                level,
                flaw + "a shift alone gives no sound pair, but {teeth:g} teeth are not undercut",
                gear,
                z=z,
                teeth=teeth[gear],
            )


def _short_contact(g: Geometry, standing: Mask) -> Findings:
    sharp = sharp_contact_ratio(g) + g.overlap_ratio
    broken = (g.contact_ratio < 1) & ((sharp < 1) | (g.contact_ratio <= 1e-3))
    held = broken & standing & (sharp >= _HOLDS) & (g.contact_ratio > 1e-3)
    yield from where(
        held,
        THREAT,
        "the contact ratio is {ratio:g}, below 1, so these gears hold a load but cannot turn "
        "smoothly; use more teeth",
        ratio=rounded_down(sharp, 3),
    )
    broken &= ~held
    transverse = rounded_down(np.maximum(g.contact_ratio, 0), 3)
    ratio = np.where(transverse > 0, rounded_down(sharp, 3), 0)
    tight, derived = g.distance, np.full(ratio.size, np.nan)
    if np.count_nonzero(broken & ~np.isnan(g.layout.center_distance)):
        tight = mesh_geometry(replace(g.layout, center_distance=derived)).distance
    off = (g.distance - tight) / g.layout.module
    for rows, size in ((off > 0.01, "large"), (off < -0.01, "small")):
        yield from where(
            broken & rows,
            NUM,
            f"center_distance = {{given}} is too {size} for continuous contact: the contact "
            "ratio is {ratio:g}, below 1; these shifts give a centre distance of {tight}",
            given=mm(g.distance),
            ratio=ratio,
            tight=mm(tight),
        )
    other, undercut = broken & ~(np.abs(off) > 0.01), either(g.spare_shift < 0)
    for rows, mend in (
        (undercut, "the undercut shortens the flanks, so use more teeth or a higher shift"),
        (~undercut, "use more teeth, longer teeth or less profile shift"),
    ):
        template = f"the contact ratio is {{ratio:g}}, below 1, so contact breaks off; {mend}"
        yield from where(other & rows, NUM, template, ratio=ratio)
    yield from where(
        (g.total_contact_ratio < 1) & ~held,
        WARNING,
        "the contact ratio is {ratio:g}, below 1, only because of tip_rounding = {rounding:g} "
        "({sharp:.3f} with sharp tips); one pair is taken to carry the whole load",
        ratio=rounded_down(g.total_contact_ratio, 3),
        rounding=g.layout.tip_rounding,
        sharp=sharp.round(3),
    )
    yield from where(
        (g.contact_ratio < 1) & (g.total_contact_ratio >= 1),
        WARNING,
        "the transverse contact ratio is {ratio:g}, below 1, so only the helix keeps the teeth in "
        "contact; use more teeth, or less shift or tip_rounding",
        ratio=transverse,
    )
