"""Whole gears in mesh, or laid out to be cut. The first axis is at 0, the other on the x axis."""

from dataclasses import dataclass, replace

import numpy as np

from gearxl.core import outline
from gearxl.core.geometry import Geometry
from gearxl.core.outline import Points, Tooth
from gearxl.drawings import contour
from gearxl.drawings.outline import drawable
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import REMARK, Amount
from gearxl.rating.engine.wording import clause, figure
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.topics import mould
from gearxl.reading.cells import NUM, GearError

MOST_TEETH = 2000
_USUAL_WIDTH = 10  # modules: the checks want one, though a section does not depend on it


@dataclass(frozen=True)
class Cut:
    """Which gears to lay side by side, as parts or as cavities, and for what kerf in mm."""

    gears: tuple[int, ...] = (0, 1)
    cavity: bool = False
    kerf: float = 0


@dataclass(frozen=True)
class Gear:
    """A ring's `outline` is a hole, and its radii are negative. A rack has no `centre`."""

    number: int
    outline: Points
    centre: complex | None
    pitch_radius: float
    rim_radius: float

    @property
    def is_ring(self) -> bool:
        return self.pitch_radius < 0

    def moved(self, by: float) -> "Gear":
        centre = None if self.centre is None else self.centre + by
        return replace(self, outline=self.outline + by, centre=centre)


@dataclass(frozen=True)
class Pair:
    gears: list[Gear]
    in_mesh: bool
    module: float
    caption: str
    notes: list[str]
    warnings: list[str]

    @property
    def centres(self) -> list[complex]:
        return [gear.centre for gear in self.gears if gear.centre is not None]


@np.errstate(all="ignore")
def drawn_pair(design: Designs, cut: Cut | None = None, rolled: float = 0) -> Pair:
    """Without a `cut` they mesh. `rolled` is how far gear 1's pitch circle has turned on, in mm."""
    if "face_width" not in design:
        design = design.varied(
            face_width=_USUAL_WIDTH * np.nan_to_num(gearing.module(Rating(design)), nan=1)
        )
    in_mesh, cut, inch = cut is None, cut or Cut(), design.first_in_inch
    g, warnings = drawable(design, cut.gears)
    module = g.layout.module.item()
    scales, remarks = _cavities(design, cut) if cut.cavity else ([1.0, 1.0], [])
    teeth = [outline.tooth_of(g, gear, outline.FINE) for gear in cut.gears]
    if not in_mesh:
        _require_whole(teeth)
    gears = [_gear(design, g, tooth, cut, scales[tooth.gear], rolled) for tooth in teeth]
    if len(gears) == 2:
        step = _meshing(g, gears[1]) if in_mesh else _beside(gears[0], gears[1], module)
        gears[1] = gears[1].moved(step)
    warnings += [
        f"The {GEARS[tooth.gear]}'s cutter runs to a point, so its root is "
        f"{_length(short, inch)} short of root_diameter; lower dedendum or pressure_angle."
        for tooth in teeth
        if (short := (tooth.radius[0] - g.root_circle_radius[tooth.gear]).item()) > 1e-3
    ]
    caption = _caption(g, inch) if in_mesh else _cut_caption(g, cut, inch)
    return Pair(gears, in_mesh, module, caption, _notes(g, teeth) + remarks, warnings)


def _require_whole(teeth: list[Tooth]) -> None:
    for tooth in teeth:
        if (tooth.radius * tooth.half_angle < 0).any():
            own = tooth.gear + 1
            cause = f"the undercut cuts through the {GEARS[tooth.gear]}'s teeth"
            raise GearError(f"{cause}; raise x{own} or z{own}", NUM)


def _cavities(design: Designs, cut: Cut) -> tuple[list[float], list[str]]:
    """By how much each gear's is larger than the gear, and what is said of them."""
    r, checks = Rating(design), [mould.MOULDED[gear] for gear in cut.gears]
    sound = [gear for gear in cut.gears if not r.failed(mould.MOULDED[gear]).item()]
    try:
        for check in checks:
            r.require(check)
    except GearError as error:
        others = "".join(
            f", or add --gear {gear + 1} for the {GEARS[gear]} alone" for gear in sound
        )
        raise GearError(f"{error}{others}", error.cell.code) from None
    remarks = (found for each in checks for found in r.warnings(each) if found.kind.code == REMARK)
    said = (found.notes(design.inch).each()[0] for found in remarks)
    return mould.cavity(r).scale[:, 0].tolist(), [*dict.fromkeys(map(clause, said))]


def _gear(
    design: Designs, g: Geometry, tooth: Tooth, cut: Cut, scale: float, rolled: float
) -> Gear:
    """With its axis at 0, or a rack's pitch point."""
    gear, module, z = tooth.gear, g.layout.module.item(), g.layout.teeth[:, 0]
    rack = gear == 1 and g.layout.rack.item()
    count = abs(z[gear])
    if rack:
        stroke = design["stroke"].item()
        passed = z[0] * stroke / (2 * np.pi * g.radius[0].item()) if stroke == stroke else z[0]
        count = np.ceil(passed) + 4
    if count > MOST_TEETH:
        mend = "shorten the stroke" if rack else 'for so large a gear, draw z2 = "rack"'
        raise GearError(f"a drawing holds at most {MOST_TEETH:,} teeth a gear; {mend}", NUM)
    if cut.kerf > (widest := scale * contour.widest_kerf(tooth, module, cut.cavity)):
        raise _too_wide(cut, gear, widest, design.first_in_inch)
    # The cutter runs in the waste, which of a mould is where the gear will be.
    grown = (-1 if cut.cavity else 1) * cut.kerf / 2 / scale
    points = (contour.of_rack if rack else contour.of_wheel)(g, tooth, int(count), rolled, grown)
    pitch = outline.pitch_radius(g)[gear].item()
    rim = g.root_circle_radius[gear].item() - contour.RIM * module
    return Gear(gear + 1, points * -1j * scale, None if rack else 0j, pitch * scale, rim * scale)


def _too_wide(cut: Cut, gear: int, widest: float, inch: bool) -> GearError:
    spaces, mend = f"gaps between the {GEARS[gear]}'s teeth", "lower dedendum or pressure_angle"
    if cut.cavity:
        spaces, mend = f"teeth of the {GEARS[gear]}'s cavity", "widen the tips with less addendum"
    cause = f"a kerf of {_length(cut.kerf, inch)} does not fit the {spaces}"
    if not widest:
        return GearError(f"{cause}, which run to a point; {mend}", NUM)
    most = figure(Amount(widest, "mm", -1), inch)
    return GearError(f"{cause}; cut with one of at most {most}, raise the module, or {mend}", NUM)


def _meshing(g: Geometry, second: Gear) -> float:
    """How far gear 2 is from gear 1's axis."""
    radii = outline.pitch_radius(g)
    return float(radii[0] if second.centre is None else radii.sum())


def _beside(first: Gear, second: Gear, space: float) -> float:
    """That leaves the space between their tips. A ring needs room for its rim as well."""
    reach = -second.outline.real.min() if second.centre is None else np.abs(second.outline).max()
    reach = -second.rim_radius if second.is_ring else reach
    return float(np.abs(first.outline).max() + space + reach)


def _length(value: float, inch: bool) -> str:
    return figure(Amount(value, "mm"), inch)


def _teeth(g: Geometry, gear: int) -> str:
    z = g.layout.teeth[gear].item()
    return "a rack" if gear and g.layout.rack else f"a ring of {-z:g}" if z < 0 else f"{z:g} teeth"


def _caption(g: Geometry, inch: bool) -> str:
    return (
        f"{_teeth(g, 0)} on {_teeth(g, 1).removesuffix(' teeth')}, "
        f"module {g.layout.module.item():.5g} mm, "
        f"centre distance {_length(g.distance.item(), inch)}"
    )


def _cut_caption(g: Geometry, cut: Cut, inch: bool) -> str:
    words = " beside ".join(_teeth(g, gear) for gear in cut.gears)
    words = "the mould for " * cut.cavity + f"{words}, module {g.layout.module.item():.5g} mm"
    return words + f", for a kerf of {_length(cut.kerf, inch)}" * (cut.kerf > 0)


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
