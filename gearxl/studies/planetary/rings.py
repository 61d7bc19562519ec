"""A row of a planet's teeth in its ring, as a pair."""

import numpy as np

from gearxl.core.arrays import given_or
from gearxl.core.geometry import ROUNDING, tight_shift_sum
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.notes import WARNING, Names, Note, note
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import mesh
from gearxl.rating.pair.kinds import gearing
from gearxl.reading.cells import NUM, GearError
from gearxl.studies.planetary.plan import Ring, Row

_OF_THE_PLANET = (
    "thickness_allowance", "tip_relief", "thickness_tolerance", "tip_tolerance", "runout",
)  # fmt: skip
_REVERSING = ("no", "yes", "no", "pinion")  # for no, yes, the sun and the planet
_LARGEST_DERIVED_SHIFT = 1.0


def ring_names(ring: Ring, row: Row | None) -> Names:
    called = "ring" if ring.name == "ring" else "second ring"
    inputs = {f"{stem}1": f"{stem}2" for stem in ("x", "z", "tip_diameter", *_OF_THE_PLANET)}
    inputs |= {f"{stem}2": f"{stem}_{ring.name}" for stem in ("x", "z")}
    inputs |= {f"{stem}2": f"{stem}_ring" for stem in ("tip_diameter", "thickness_allowance")}
    if row:
        inputs |= {"x1": "x_planet2", "z1": "z_planet2", "tip_diameter1": "addendum"}
        inputs |= {"module": "module2", "face_width": "face_width2"}
    if ring.name != "ring":
        inputs |= {"tip_diameter2": "the second ring's tip diameter"}
    planet = "second row" if row else "planet"
    return Names((planet, called), "this stage", (*inputs.items(),), f"between planet and {called}")


def _unshifted(driven: Rating, ring: Ring, row: Row | None) -> Designs:
    design, g = driven.designs, mesh.geometry(driven)
    pair = design.varied(
        None,
        z1=design["z2"],
        z2=-ring.teeth,
        x1=design["x2"],
        x2=0.0,
        pinion=design["wheel"],
        wheel=ring.material,
        center_distance=g.distance,
        own_distance=float(design.given("center_distance")[0]),
        tip_diameter1=2 * g.tip_radius[1],
        tip_diameter2=ring.tip,
        tip_shortening=None,
        thickness_allowance2=ring.allowance,
        tip_relief2=None,
        reversing=_REVERSING[int(design["reversing"][0])],
        **{f"{stem}1": design[f"{stem}2"] for stem in _OF_THE_PLANET},
    )
    if row is None:
        return pair
    module = given_or(np.array([row.module]), gearing.module(driven))
    first = design["z2"][0], g.layout.module[0], design["x2"][0]
    alike = (row.teeth, module[0], row.shift) == first
    return pair.varied(
        z1=row.teeth,
        x1=row.shift,
        module=module,
        diametral_pitch=None,
        face_width=given_or(np.array([row.face_width]), design["face_width"]),
        tip_diameter1=pair["tip_diameter1"] if alike else None,
    )


def ring_pair(driven: Rating, ring: Ring, row: Row | None) -> tuple[Designs, list[Note]]:
    """All meshes have the centre distance of sun and planet, which a blank shift suits."""
    pair, design, name = _unshifted(driven, ring, row), driven.designs, f"x_{ring.name}"
    tight = (tight_shift_sum(mesh.geometry(Rating(pair))) - pair["x1"]).item()
    # A centre distance given for its backlash must not be taken up by the ring's shift.
    plain = mesh.geometry(Rating(design.varied(center_distance=None)))
    nominal = Rating(pair.varied(center_distance=plain.distance))
    suited = min(tight, (tight_shift_sum(mesh.geometry(nominal)) - pair["x1"]).item())
    given, shifts = ring.shift == ring.shift, np.abs([design["x1"], design["x2"]]).sum()
    most = _LARGEST_DERIVED_SHIFT + 2 * shifts + (abs(row.shift) if row else 0)
    if tight != tight or not (given or abs(suited) <= most):
        raise _misfit(driven, nominal, ring, row)
    if not given:
        shift = round(suited, 9) + 0.0
        called = ring_names(ring, row).gears[1]
        taken = f"cut the {called} with {name} = {{shift:.4g}}, which fits the centre distance"
        return pair.varied(x2=shift), [note(WARNING, taken, shift=shift)] * (abs(shift) > ROUNDING)
    thinned = pair.pair("thickness_allowance").sum() / gearing.module(nominal)[0]
    if ring.shift + thinned / 2 / mesh.geometry(nominal).tan_normal[0] > tight + 2 * ROUNDING:
        raise GearError(
            f"the ring jams on the planets at {name} = {ring.shift:g}; set {name} to "
            f"{tight:.4f}, or leave it blank",
            NUM,
        )
    return pair.varied(x2=ring.shift), []


def _misfit(driven: Rating, nominal: Rating, ring: Ring, row: Row | None) -> GearError:
    both = driven.designs.pair("z").sum()
    mend = f"z_ring is z1 + 2 z2 = {both + driven.designs['z2'][0]:g}"
    if row:
        module = gearing.module(driven)[0]
        mend = (
            f"z_{ring.name} is about {row.teeth + both * module / gearing.module(nominal)[0]:.0f}"
        )
        if ring.teeth > row.teeth:
            mend += f", or module2 is {module * both / (ring.teeth - row.teeth):.4g} mm"
    return GearError(
        f"a ring of {ring.teeth} teeth does not fit the centre distance of sun and planet; "
        f"without shifts, {mend}",
        NUM,
    )
