"""One design's pressure and wear, point by point along the mesh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearxl.core import block, load
from gearxl.core.arrays import Floats
from gearxl.core.wear import sliding_speed
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import mesh
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.topics import contact, wear, wear_laws
from gearxl.rating.topics.loaded import unworn as loaded
from gearxl.rating.topics.loaded import wearing as loaded_wear
from gearxl.reading.cells import NUM, CellError, GearError
from gearxl.reading.fields import Field

DEFAULT_POINTS = 41
POINTS = Field(
    "points",
    "Points",
    low=2,
    high=10_000,
    whole=True,
    default=DEFAULT_POINTS,
    help="Rows of the table.",
)
UNITS = {
    "angle": "°",
    "pairs": "",
    "curvature_radius": "mm",
    "sliding_speed": "m/s",
    "pressure": "MPa",
    "worn_pressure": "MPa",
    "wear1": "mm",
    "wear2": "mm",
}


# Positions, the pairs that bear and the pressure; then the worn pressure and each gear's wear.
_Along = tuple[Floats, Floats, Floats, list[Floats]]


@dataclass(frozen=True)
class Profile:
    """A column that cannot be worked out is its error."""

    columns: dict[str, Floats | CellError]
    warnings: list[str]


def mesh_profile(design: Designs, points: int) -> Profile:
    """Wear is that after `hours`, or without them at the end of the life."""
    r = Rating(design)
    kinds.refuse_angled(r, "a profile along the mesh")
    results_of(r, [OUTPUTS["pmax"]]).require("pmax")
    at_life = bool(np.isnan(design["hours"][0]))
    results = results_of(r, [OUTPUTS["life" if at_life else "wear"]])
    (outcome,) = results.cells("life" if at_life else "wear")
    with np.errstate(all="ignore"):
        wears = not isinstance(outcome, CellError)
        if loaded.used(r):
            s, pairs, pressure, after = _loaded(r, points, wears)
        else:
            hours = results.values["life"] if at_life else design["hours"]
            s, pairs, pressure, after = _rigid(r, points, hours if wears else None)
        radius = contact.line_contact(r).radius(s)
        sliding = sliding_speed(mesh.geometry(r), design["speed"], s)
    worn: Sequence[Floats | CellError] = [outcome] * 3 if isinstance(outcome, CellError) else after
    speed = outcome if isinstance(outcome, CellError) and np.isnan(sliding).any() else sliding
    columns = [mesh.geometry(r).turn_angle(s), pairs, radius, speed, pressure, *worn]
    flat = [column if isinstance(column, CellError) else column[:, 0] for column in columns]
    return Profile(dict(zip(UNITS, flat, strict=True)), results.distinct_warnings())


def _rigid(r: Rating, points: int, hours: Floats | None) -> _Along:
    (s, pairs), hertz = _positions(r, points), contact.line_contact(r)
    pressure = hertz.pressure(hertz.radius(s), pairs)
    if hours is None:
        return s, pairs, pressure, []
    depth, flattened = _worn(r, s, pairs, hours)
    return s, pairs, pressure, [pressure * flattened, *depth]


def _loaded(r: Rating, points: int, wears: bool) -> _Along:
    """Wherever the teeth bear or have worn. The nearest rows are moved onto the peaks."""
    new, worn = loaded.unworn(r)[0], loaded_wear.worn(r)[0] if wears else None
    marks = [new.peak_position, mesh.geometry(r).pitch_point.item()]
    bearing = [*new.position[new.load > 0]]
    if worn:
        marks += [*worn.deepest_positions[worn.depth > 0], worn.peak_position]
        bearing += [*worn.affected]
    ends = [min(bearing + marks), max(bearing + marks)]
    marks = [*dict.fromkeys(marks + ends)][:points]
    even = np.linspace(ends[0], ends[1], points)
    for mark in marks:
        even = np.delete(even, np.abs(even - mark).argmin())
    s = np.sort([*even, *marks])
    after = [worn.pressure_along(s, new), *worn.depth_along(s)] if worn else []
    pairs = np.interp(s, new.position, new.pairs)
    return s[:, None], pairs[:, None], new.pressure_at(s)[:, None], [c[:, None] for c in after]


def _worn(r: Rating, s: Floats, pairs: Floats, hours: Floats) -> tuple[Floats, Floats]:
    """Depths, and worn over new pressure. On rigid teeth only the block method changes it."""
    if wear_laws.by_block(r)[0]:
        flank = block.Points(wear.blocks(r), s, pairs)
        depth = flank.depth_after(hours)
        return depth, np.sqrt(flank.curvature_ratio(depth))
    level = np.ones_like(s)
    by_point = wear.wear_law(r).hourly(s, pairs)
    hourly = np.where(wear_laws.laws(r).fatigue[:, None], by_point, wear.hourly_wear(r)[:, None])
    return hourly * hours, level


def _positions(r: Rating, points: int) -> tuple[Floats, Floats]:
    """Both ends of every stretch, and the rest spread by length."""
    path = load.stretches(contact.zones(r))
    count = path.owner.size
    if points < 2 * count:
        raise GearError(
            f"points = {points} cannot show both sides of each zone edge; use {2 * count} or more",
            NUM,
        )
    share_of_path = (path.end - mesh.geometry(r).start) / (
        mesh.geometry(r).end - mesh.geometry(r).start
    )
    inner = np.diff(np.rint(share_of_path * (points - 2 * count)), prepend=0).astype(int)
    pitch_share = (mesh.geometry(r).pitch_point - path.start) / (path.end - path.start)
    parts = []
    for index in range(count):
        share = np.linspace(0, 1, inner[index] + 2)
        nearest = 0
        if inner[index] and 0 < pitch_share[index] < 1:
            # Wear has a sharp zero at the pitch point: move the nearest point onto it.
            nearest = 1 + int(np.abs(share[1:-1] - pitch_share[index]).argmin())
            share[nearest] = pitch_share[index]
        s, pairs = (values[:, index] for values in path.at(share[:, None]))
        s[-1] = path.end[index]
        if nearest:
            s[nearest] = mesh.geometry(r).pitch_point[0]
        parts.append([s, pairs])
    s, pairs = np.concatenate(parts, axis=1)[:, :, None]
    return s, pairs
