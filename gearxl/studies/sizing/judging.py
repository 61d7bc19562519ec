"""How sizing judges its trials, and what it says if none passes."""

from collections.abc import Callable, Mapping

import numpy as np

from gearxl.core import block
from gearxl.core.arrays import Floats, Mask
from gearxl.core.search import Peak
from gearxl.materials.library import Library
from gearxl.rating.answers import margins
from gearxl.rating.engine.checks import Rating
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.pair import mesh, service
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.topics import contact, flank, wear, wear_laws
from gearxl.rating.topics.contact import bearable_pressure
from gearxl.rating.topics.metal.common import by_a_standard
from gearxl.reading.blocks import Column
from gearxl.reading.cells import GearError
from gearxl.studies.optimise import refuse_fixed
from gearxl.studies.sizing import space

OBSTACLES = (*margins.NAMES, "contact pressure")


class NothingFits(GearError):
    """The requirement was understood, and no pair meets it."""


def shared_inputs(columns: Mapping[str, Column], library: Library) -> Designs:
    """What all candidates share."""
    shared = {n: c for n, c in columns.items() if n not in (*space.LISTED, *GEARS)}
    for name, column in shared.items():
        if len(column.cells) != 1:
            raise GearError(f"sizing takes one value of {name}, not a range; give one")
    base = Designs.read(shared, 1, library)
    base = base.varied(load_model="lines") if base.chose("gearing", "parallel")[0] else base
    refuse_fixed(base, "sizing")
    return base


def screening(designs: Designs) -> Rating:
    """Looks at the corners of the path alone, so its margins are never below the true ones."""
    r = Rating(designs)
    if service.slides(r).any():
        return r
    s, pairs = contact.zones(r).corners()
    r.known[contact.rigid_pmax] = contact.corners(r).pressure.max(axis=0)
    r.known[wear.peak_wear] = Peak(wear.wear_law(r).hourly(s, pairs), np.array([s, s]))
    if wear_laws.by_block(r).any():
        life = 1 / block.Points(wear.blocks(r), s, pairs).urgency(steps=12).max(axis=(0, 1))
        r.known[wear.life] = life * 1.01  # for the coarse steps
    return r


def _bearable(r: Rating) -> Floats:
    """The flank check looks near the pitch point. A small metal pinion is pressed harder below."""
    metals = by_a_standard(r) & service.running(r)
    if not metals.any():
        return bearable_pressure(r)
    return np.where(metals, flank.flank_safety(r) * flank.flank(r).stress, bearable_pressure(r))


def margins_of(designs: Designs, kind: Callable[[Designs], Rating]) -> Floats:
    """A row for each of OBSTACLES."""
    each = np.empty((len(OBSTACLES), designs.count))
    for rows, chunk in designs.chunks():
        r = kind(chunk)
        each[:-1, rows] = np.minimum(margins.bounds(r), margins.AMPLE)
        each[-1, rows] = np.fmin(np.fmin(*_bearable(r)) / contact.pmax(r), np.inf)
    return each


def is_sound(r: Rating) -> Mask:
    """Shapes are found sound at module 1, where an allowance in mm counts differently."""
    return (kinds.offered(Gearing.soundness, r, mesh.geometry(r)) > 0) & ~r.failed(mesh.MESH)


def mend_for(obstacle: str) -> str:
    if obstacle == "backlash":
        return "thin the teeth by a larger allowance"
    return "allow larger gears or other materials, or ask for less"
