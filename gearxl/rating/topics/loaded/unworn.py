"""Method "loaded", while the teeth are new: which designs ask for it, and their solutions.

The solver takes one design at a time, and is imported only once a design asks for it.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Mask, either, given_or, take
from gearxl.core.geometry import Geometry
from gearxl.rating.engine.checks import Findings, Rating, check, errors_among, lacking, quantity
from gearxl.rating.engine.findings import mm, where
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import FLANK_CHANGES
from gearxl.rating.pair import loading, mesh
from gearxl.rating.pair.kinds import gearing
from gearxl.rating.pair.loading import TORQUE
from gearxl.rating.pair.mesh import MESH
from gearxl.rating.pair.service import MATERIALS
from gearxl.reading.cells import NUM, GearError

if TYPE_CHECKING:
    from gearxl.core.loaded.pair import Pair
    from gearxl.core.loaded.unworn import Unworn

MOST_LOADED_DESIGNS = 200  # in one call: a spur pair takes tenths of a second, a helical one more
_USE_BATCH = "ask for fewer, or put them in a table for `gearxl batch`, which takes any number"
LARGEST_CHANGE = 0.5  # modules of relief, crowning, misalignment or deflection
_LEAST_RELIEF_LENGTH = 0.2  # base pitches, where hardly two pairs share the load

Solution = TypeVar("Solution")


def refuse_too_many(designs: Designs, loads: int = 1, mend: str = _USE_BATCH) -> None:
    """Before any is solved, since a cell cannot show progress or be interrupted."""
    if "method" in designs and designs.count * loads > MOST_LOADED_DESIGNS:
        count = np.count_nonzero(designs.chose("method", "loaded")) * loads
        if count > MOST_LOADED_DESIGNS:
            raise GearError(
                f'{count:,} designs with method "loaded" are past the limit of '
                f"{MOST_LOADED_DESIGNS} in one call; {mend}",
                NUM,
            )


@quantity
def chosen(r: Rating) -> Mask:
    return r.designs.chose("method", "loaded")


@quantity
def used(r: Rating) -> bool:
    return "method" in r.designs and bool(chosen(r).any())


def of_each(
    r: Rating,
    solutions: Mapping[int, Solution],
    read: Callable[[Solution], Floats | float],
    gears: bool = False,
) -> Floats:
    """A value, or one for each gear, of the designs that have a solution. The rest are NaN."""
    values = np.full((2,) * gears + (r.designs.count,), np.nan)
    for row, solution in solutions.items():
        values[..., row] = read(solution)
    return values


def in_place_of(
    r: Rating,
    rigid: Floats,
    solutions: Callable[[Rating], Mapping[int, Solution]],
    read: Callable[[Solution], Floats | float],
) -> Floats:
    """The `rigid` values, but for the designs that chose this method."""
    return np.where(chosen(r), of_each(r, solutions(r), read), rigid) if used(r) else rigid


def among(r: Rating, solutions: Mapping[int, object]) -> Mask:
    return np.isin(np.arange(r.designs.count), list(solutions))


@check(MESH, TORQUE, MATERIALS)
def _DESCRIBED(r: Rating) -> Findings:
    d, g = r.designs, mesh.geometry(r)
    yield from lacking(r, "modulus")
    yield from lacking(r, "poisson")
    for name in FLANK_CHANGES:
        yield from where(
            np.abs(d[name]) > LARGEST_CHANGE * gearing.module(r),
            NUM,
            f"{name} = {{size:g}} mm is over {LARGEST_CHANGE} modules; give it in mm, or write "
            '"{size:g} µm"',
            size=d[name],
        )
    yield from where(
        (d["tip_relief_length"] > g.end - g.start) & either(d.pair("tip_relief") > 0),
        NUM,
        "tip_relief_length is longer than the path of contact; give at most {path}, or leave it "
        "blank",
        path=mm(g.end - g.start, -1),
    )


@quantity
def pairs(r: Rating) -> "dict[int, Pair]":
    from gearxl.core.loaded.pair import Pair

    d, g = r.designs, mesh.geometry(r)
    meter.count_each(int(np.count_nonzero(chosen(r))), 3000)  # even if its solution is remembered
    shared = np.maximum(g.contact_ratio - 1, _LEAST_RELIEF_LENGTH) * g.base_pitch
    length = given_or(d["tip_relief_length"], shared)
    return {
        row: Pair(
            geometry=take(g, row),
            modulus=d.material("modulus")[:, row],
            poisson=d.material("poisson")[:, row],
            torque=loading.rated_torque(r)[row],
            tip_relief=np.array([d["tip_relief1"][row], d["tip_relief2"][row]]),
            relief_length=np.full(2, length[row]),
            crowning=d["crowning"][row],
            misalignment=d["misalignment"][row],
        )
        for row in np.flatnonzero(chosen(r) & ~r.failed(_DESCRIBED)).tolist()
    }


@quantity
def _converged(r: Rating) -> "dict[int, Unworn]":
    from gearxl.core.loaded import remembered

    return {row: new for row, pair in pairs(r).items() if (new := remembered.unworn(pair))}


@quantity
def _folded(r: Rating) -> Mask:
    return of_each(r, _converged(r), lambda new: new.deflection) > LARGEST_CHANGE * gearing.module(
        r
    )


@quantity
def unworn(r: Rating) -> "dict[int, Unworn]":
    return {row: new for row, new in _converged(r).items() if not _folded(r)[row]}


def not_converged(rows: Mask) -> Findings:
    template = (
        "the loaded mesh did not converge; check the load and the flank changes, or use method "
        '"auto"'
    )
    return where(rows, NUM, template)


@check(_DESCRIBED)
def UNWORN(r: Rating) -> Findings:
    """Ask only about the designs that chose the method."""
    yield from not_converged(~among(r, _converged(r)))
    yield from where(
        _folded(r),
        NUM,
        f"the teeth bend by over {LARGEST_CHANGE} modules, which the loaded mesh cannot follow"
        "{question}",
        question=loading.load_question(r, ": is the torque in N·m and not N·mm or N·cm?"),
    )


@quantity
def _uneven(r: Rating) -> Mask:
    return chosen(r) & ((r.designs["crowning"] > 0) | (r.designs["misalignment"] != 0))


@quantity
def _relieved(r: Rating) -> Mask:
    return chosen(r) & either(r.designs.pair("tip_relief") > 0)


@quantity
def face_load_factor(r: Rating) -> Floats:
    """The highest load on a mm of face, over that without crowning and misalignment."""
    factor = np.ones(r.designs.count)
    if _uneven(r).any():
        own, even = (
            of_each(r, unworn(each), lambda new: new.load.max())
            for each in (r, Rating(r.designs.varied(crowning=None, misalignment=None)))
        )
        factor = np.where(_uneven(r), np.maximum(own / even, 1), 1)
    return factor


@quantity
def bearing_geometry(r: Rating) -> Geometry:
    """For the stresses: the face and the contact ratio that the flank changes leave to bear.

    They never lower a stress. Without a solution the stresses are nominal, and so a lower bound.
    """
    g = mesh.geometry(r)
    if not (used(r) and (_uneven(r) | _relieved(r)).any()):
        return g
    ratio = np.maximum(of_each(r, unworn(r), lambda new: new.contact_ratio), 1)
    return replace(
        g,
        layout=replace(g.layout, face_width=g.layout.face_width / np.fmax(face_load_factor(r), 1)),
        contact_ratio=np.where(_relieved(r), np.fmin(g.contact_ratio, ratio), g.contact_ratio),
    )


def bearing_unknown(r: Rating) -> Findings:
    if used(r) and (changed := _uneven(r) | _relieved(r)).any():
        yield from errors_among(r, UNWORN, changed)
        yield from not_converged(np.isnan(face_load_factor(r)) & ~r.failed(UNWORN))
