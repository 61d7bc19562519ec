"""The gear pairs that sizing considers. What the user gives is kept; what is blank is searched."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gearxl.core import bevel, geometry
from gearxl.core.arrays import Floats, Ints, take
from gearxl.materials.library import Library
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.findings import rounded_down
from gearxl.rating.inputs import notation
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.pair import mesh
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing, shaft_angle
from gearxl.reading.blocks import Column
from gearxl.reading.cells import NUM, GearError, is_blank
from gearxl.reading.fields import Field
from gearxl.reading.units import INCH
from gearxl.studies.sizing import worms

MODULES = (0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20)
TEETH = (10, 60)  # of the smaller gear
TEETH_AT_DISTANCE = (10, 150)
WIDTHS = (6, 8, 10, 12)  # modules, rounded up to whole mm
HELIX_ANGLES = (0, 10, 15, 20, 30)
SHIFTS = (-0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5)  # of the smaller gear, beyond half the sum
SHIFT_SUMS = (-0.5, 1.0)  # that may be used to meet a centre distance
MAX_SHAPES = 5_000_000
LISTED = (
    "z1",
    "z2",
    "module",
    "diametral_pitch",
    "face_width",
    "helix_angle",
    "x1",
    "x2",
    "worm_diameter",
)
MOST_RATIO = 50  # of any pair but a worm

RATIO = Field(
    "ratio",
    "Gear ratio z2 / z1",
    low=0.02,
    high=1000,
    signed=True,
    notation=notation.ratio,
    help="Negative for a ring. For a rack, give z2 and leave it blank.",
)
# fmt: off
LIMITS = (
    Field("ratio_tolerance", "Ratio tolerance", "share", 0, 0.25, default=0.02, aliases="tolerance",
          help="As a share of the ratio: 0.02 or 2 %."),
    Field("max_center_distance", "Largest centre distance", "mm", positive=True, blank="no limit",
          aliases="max_centre_distance"),
    Field("max_face_width", "Largest face width", "mm", positive=True, blank="no limit",
          aliases="max_width"),
    Field("max_diameter", "Largest tip diameter", "mm", positive=True, blank="no limit",
          aliases="max_tip_diameter"),
    Field("count", "Number of candidates", low=1, high=100, whole=True, default=10),
)
# fmt: on


@dataclass(frozen=True)
class Shapes:
    """Sound pairs without a face width or materials."""

    z1: Floats
    z2: Floats
    helix_angle: Floats
    x1: Floats
    x2: Floats
    module: Floats
    worm_diameter: Floats
    distance: Floats
    diameter: Floats

    def inputs(self) -> dict[str, Floats]:
        return {
            name: getattr(self, name)
            for name in ("z1", "z2", "helix_angle", "x1", "x2", "module", "worm_diameter")
        }


def listed_numbers(columns: Mapping[str, Column]) -> dict[str, Floats]:
    """The values given for each searched input; empty where it is left to the search."""
    lists = {}
    for name in LISTED:
        values = columns[name].numbers(INPUTS[name]) if name in columns else np.empty(0)
        lists[name] = np.unique(values[~np.isnan(values)])
    if "axial_module" in columns and not all(map(is_blank, columns["axial_module"].cells)):
        raise GearError("sizing goes by the normal module; clear axial_module, or give module")
    lists["module"] = np.union1d(lists["module"], INCH / lists.pop("diametral_pitch"))
    return lists


def listed_materials(column: Column | None, library: Library, gear: str) -> list[int]:
    """A cell may list several names, with commas or semicolons."""
    numbers = []
    for cell in column.cells if column else ():
        try:
            numbers.append(library.number(cell, gear))
        except GearError:
            if not isinstance(cell, str):
                raise
            names = [name for name in re.split("[,;]", cell) if not is_blank(name)]
            numbers += [library.number(name, gear) for name in names]
    return [number for number in dict.fromkeys(numbers) if number >= 0]


def parallel_widths(modules: Floats, given: Floats, limit: float) -> Floats:
    """(width, module), narrowest first."""
    if given.size:
        return given[~(given > limit), None] * np.ones_like(modules)
    return np.fmin(np.ceil(np.array(WIDTHS)[:, None] * modules - 1e-9), limit)


def face_widths(base: Designs, shapes: Shapes, given: Floats, limit: float) -> Floats:
    widths = parallel_widths(shapes.module, given, limit)
    if given.size:
        return widths
    if base.chose("gearing", "bevel")[0]:
        widest = np.minimum(bevel.USUAL_WIDTH * shapes.distance, bevel.MOST_MODULES * shapes.module)
        return np.minimum(widths, rounded_down(widest, 1))
    # A wheel gains nothing from what its worm does not reach.
    return np.fmin(
        widths, np.ceil(2 * np.sqrt(shapes.module * (shapes.worm_diameter + shapes.module)))
    )


def sound_shapes(
    base: Designs, lists: Mapping[str, Floats], ratio: float, limits: Mapping[str, float]
) -> Shapes:
    """Every shape within the limits, by ascending centre distance, or a bevel's cone distance."""
    modules = lists["module"] if lists["module"].size else np.array(MODULES)
    # Without a given length, soundness does not depend on the module: scale afterwards.
    fixed = bool(base.given("center_distance")[0] or lists["worm_diameter"].size)
    tried, tolerance = modules if fixed else np.ones(1), limits["ratio_tolerance"]
    if worms.wanted(base, lists, ratio):
        shapes = _worms(base, lists, ratio, tolerance, tried)
    else:
        shapes = _gears(base, lists, ratio, tolerance, tried)
    sound = np.zeros(shapes.z1.size, dtype=bool)
    for rows, chunk in base.varied(sound.size, face_width=0.1, **shapes.inputs()).chunks():
        r = Rating(chunk)
        sound[rows] = kinds.offered(Gearing.soundness, r, mesh.geometry(r)) > 0
        shapes.distance[rows], shapes.diameter[rows] = kinds.offered(
            Gearing.extent, r, mesh.geometry(r)
        )
    index, scale = _product(np.flatnonzero(sound), np.ones(1) if fixed else modules)
    shapes = take(shapes, index.astype(int))
    for lengths in (shapes.module, shapes.worm_diameter, shapes.distance, shapes.diameter):
        lengths *= scale
    shapes.distance[:] = shapes.distance.round(9)  # so that equal distances sort as ties
    too_large = shapes.distance > limits["max_center_distance"]
    within = np.flatnonzero(~(too_large | (shapes.diameter > limits["max_diameter"])))
    return take(shapes, within[np.argsort(shapes.distance[within], kind="stable")])


def _gears(
    base: Designs, lists: Mapping[str, Floats], ratio: float, tolerance: float, modules: Floats
) -> Shapes:
    parallel, crossed = (base.chose("gearing", each)[0] for each in ("parallel", "crossed"))
    fixed = base.given("center_distance")[0]
    if fixed and not parallel:
        raise GearError(
            "sizing meets a center_distance only for parallel gears and worms; give "
            "max_center_distance"
        )
    if abs(ratio) > MOST_RATIO:
        raise GearError(
            f"a ratio of {ratio:g} is too much for one pair, which takes up to {MOST_RATIO}; "
            'size a train with GEAR_SIZE_TRAIN, or set gearing to "worm"',
            NUM,
        )
    rack, span = bool((lists["z2"] >= geometry.RACK).any()), TEETH_AT_DISTANCE if fixed else TEETH
    if rack:
        z1 = lists["z1"] if lists["z1"].size else np.arange(span[0], span[1] + 1.0)
        z2 = np.full(z1.size, geometry.RACK)
    else:
        z1, z2 = _teeth({"z1": lists["z1"], "z2": np.abs(lists["z2"])}, abs(ratio), tolerance, span)
        z2 = -z2 if ratio < 0 or (lists["z2"] < 0).any() else z2
    usual = (
        np.array(HELIX_ANGLES, float)
        if parallel
        else crossed * np.degrees(shaft_angle(Rating(base))) / 2
    )
    helixes = (
        lists["helix_angle"]
        if lists["helix_angle"].size and (lists["helix_angle"].any() or not crossed)
        else usual
    )
    pair, helix, module = _product(np.arange(z1.size), helixes, modules)
    z1, z2, total = z1[pair.astype(int)], z2[pair.astype(int)], np.zeros(pair.size)
    if fixed:
        plain = base.varied(pair.size, z1=z1, z2=z2, helix_angle=helix, module=module)
        total = geometry.tight_shift_sum(mesh.geometry(Rating(plain)))
    usable = np.flatnonzero((total >= SHIFT_SUMS[0]) & (total <= SHIFT_SUMS[1]))
    row, x1, x2 = shifts(lists, usable, total, smaller_first=not abs(ratio) < 1)
    if rack:
        x1, x2 = (x1 + x2 if fixed else x1), np.zeros_like(x2)
    return Shapes(
        z1[row], z2[row], helix[row], x1, x2, module[row], *np.full((3, row.size), np.nan)
    )


def _worms(
    base: Designs, lists: Mapping[str, Floats], ratio: float, tolerance: float, modules: Floats
) -> Shapes:
    """The wheel's shift meets a centre distance that is given."""
    z1, z2 = _teeth(worms.teeth(lists, ratio), ratio, tolerance, worms.WHEEL_TEETH)
    given = lists["worm_diameter"]
    sizes = given if given.size else np.array(worms.DIAMETERS, float)
    pair, size, module, x2 = _product(
        np.arange(z1.size), sizes, modules, lists["x2"] if lists["x2"].size else np.zeros(1)
    )
    z1, z2, diameter = (
        z1[pair.astype(int)],
        z2[pair.astype(int)],
        size * (1 if given.size else module),
    )
    shapes = Shapes(z1, z2, 0 * x2, 0 * x2, x2, module, diameter, *np.full((2, x2.size), np.nan))
    if base.given("center_distance")[0] and not lists["x2"].size:
        tight = Rating(base.varied(x2.size, center_distance=None, **shapes.inputs()))
        x2[:] = rounded_down(
            (base["center_distance"] - kinds.sliding_teeth(tight).distance) / module, 4
        )
    return take(shapes, np.flatnonzero(np.abs(x2) <= SHIFT_SUMS[1]))


def _product(*axes: Floats | Ints) -> Floats:
    if np.prod([float(axis.size) for axis in axes]) > MAX_SHAPES:
        raise GearError(
            f"the search is past the limit of {MAX_SHAPES:,} shapes; "
            "narrow ratio_tolerance, or give module or helix_angle",
            NUM,
        )
    return np.array([grid.ravel() for grid in np.meshgrid(*axes, indexing="ij")], dtype=float)


def _teeth(
    lists: Mapping[str, Floats], ratio: float, tolerance: float, span: tuple[int, int]
) -> tuple[Floats, Floats]:
    small, large = ("z1", "z2") if ratio >= 1 else ("z2", "z1")
    few = lists[small]
    if not few.size:
        few = np.arange(span[0], max(span[1], lists[large].max(initial=0)) + 1.0)
    most = min(few.max() * max(ratio, 1 / ratio) / (1 - tolerance) + 2, INPUTS[large].high)
    many = lists[large] if lists[large].size else np.arange(span[0], most)
    z1, z2 = _product(few, many) if ratio >= 1 else _product(many, few)
    close = np.abs(z2 / z1 / ratio - 1) <= tolerance + 1e-12
    if not close.any():
        raise GearError(
            f"no tooth counts give a ratio of {ratio:g} within {100 * tolerance:g} %; "
            "widen ratio_tolerance, or leave z1 and z2 blank",
            NUM,
        )
    return z1[close], z2[close]


def shifts(
    lists: Mapping[str, Floats], rows: Ints, total: Floats, smaller_first: bool
) -> tuple[Ints, Floats, Floats]:
    """Each of `rows` with each pair of shifts. They add up to `total` unless both are given."""
    if lists["x1"].size and lists["x2"].size:
        row, x1, x2 = _product(rows, lists["x1"], lists["x2"])
        return row.astype(np.intp), x1, x2
    given = lists["x1"] if lists["x1"].size else lists["x2"]
    row, lead = _product(rows, given if given.size else np.array(SHIFTS))
    index = row.astype(np.intp)
    if not given.size:
        lead = (lead + total[index] / 2).round(2) + 0.0
    # Rounded down, so that the printed shifts leave no negative backlash.
    rest = rounded_down(total[index] - lead + 1e-9, 4)
    first_leads = bool(lists["x1"].size) or (smaller_first and not given.size)
    return (index, lead, rest) if first_leads else (index, rest, lead)
