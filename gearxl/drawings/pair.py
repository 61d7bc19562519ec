"""Both whole gears in mesh, with gear 1's axis at 0 and the pitch point on the x axis."""

from dataclasses import dataclass

import numpy as np

from gearxl.core import outline
from gearxl.core.geometry import Geometry
from gearxl.core.outline import Points, Tooth
from gearxl.drawings.outline import drawable
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import Amount
from gearxl.rating.engine.wording import figure
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.pair.kinds import gearing
from gearxl.reading.cells import NUM, GearError

MOST_TEETH = 2000
RIM = 3  # modules of material behind the root of a rack, and in a picture that of a ring
_USUAL_WIDTH = 10  # modules: the checks want one, though a section does not depend on it


@dataclass(frozen=True)
class Gear:
    """A ring's `outline` is a hole, and its radii are negative. A rack has no `centre`."""

    outline: Points
    centre: complex | None
    pitch_radius: float
    rim_radius: float


@dataclass(frozen=True)
class Pair:
    gears: list[Gear]
    module: float
    caption: str
    notes: list[str]
    warnings: list[str]


@np.errstate(all="ignore")
def drawn_pair(design: Designs, rolled: float = 0) -> Pair:
    """`rolled` is how far gear 1's pitch circle has turned on, in mm."""
    if "face_width" not in design:
        design = design.varied(
            face_width=_USUAL_WIDTH * np.nan_to_num(gearing.module(Rating(design)), nan=1)
        )
    g, warnings = drawable(design)
    teeth = [outline.tooth_of(g, gear, outline.FOR_CUTTING) for gear in (0, 1)]
    gears = [_gear(g, tooth, design["stroke"].item(), rolled) for tooth in teeth]
    warnings += [
        f"The {GEARS[tooth.gear]}'s cutter runs to a point, so its root is "
        f"{figure(Amount(short, 'mm'), design.first_in_inch)} short of root_diameter; lower "
        "dedendum or pressure_angle."
        for tooth in teeth
        if (short := (tooth.radius[0] - g.root_circle_radius[tooth.gear]).item()) > 1e-3
    ]
    return Pair(gears, g.layout.module.item(), _caption(g), _notes(g, teeth), warnings)


def _gear(g: Geometry, tooth: Tooth, stroke: float, rolled: float) -> Gear:
    gear, module, z = tooth.gear, g.layout.module.item(), g.layout.teeth[:, 0]
    rack = gear == 1 and g.layout.rack.item()
    count = abs(z[gear])
    if rack:
        passed = z[0] * stroke / (2 * np.pi * g.radius[0].item()) if stroke == stroke else z[0]
        count = np.ceil(passed) + 4
    if count > MOST_TEETH:
        mend = "shorten the stroke" if rack else 'for so large a gear, draw z2 = "rack"'
        raise GearError(f"a drawing holds at most {MOST_TEETH:,} teeth a gear; {mend}", NUM)
    points = outline.in_mesh(g, tooth, int(count), rolled)
    points = np.r_[points, points[[-1, 0]] + 1j * RIM * module] if rack else points
    points = points[np.abs(points - np.roll(points, -1)) > 1e-6 * module]
    origin = outline.centre(g, 0)
    points, centre = (points - origin) * -1j, (outline.centre(g, gear) - origin) * -1j
    rim = g.root_circle_radius[gear].item() - RIM * module
    return Gear(points, None if rack else centre, outline.pitch_radius(g)[gear].item(), rim)


def _caption(g: Geometry) -> str:
    layout = g.layout
    z1, z2 = layout.teeth[:, 0]
    mate = "a rack" if layout.rack else f"a ring of {-z2:g}" if layout.ring else f"{z2:g}"
    return (
        f"{z1:g} teeth on {mate}, module {layout.module.item():.5g} mm, "
        f"centre distance {g.distance.item():.6g} mm"
    )


def _notes(g: Geometry, teeth: list[Tooth]) -> list[str]:
    """What a person who cuts from the outlines must know."""
    layout, notes = g.layout, []
    if not np.any(layout.allowance) and np.isnan(layout.center_distance):
        notes.append(
            "these teeth have no backlash; for parts that turn, give a negative "
            "thickness_allowance1 or thickness_allowance2"
        )
    if layout.helix_angle:
        notes.append("this is the transverse section of helical gears, and must be twisted")
    if layout.tip_rounding:
        notes.append(
            f"the tips are rounded over {layout.tip_rounding.item():g} modules, as rated; "
            "tip_rounding = 0 draws them sharp"
        )
    notes += [
        f"the {GEARS[tooth.gear]}'s cutter has no room for root_radius = "
        f"{layout.root_radius.item():g}, so its root is cut with {tooth.cutter_radius:.2f}"
        for tooth in teeth
        if 0 < tooth.cutter_radius < layout.root_radius
    ]
    return notes
