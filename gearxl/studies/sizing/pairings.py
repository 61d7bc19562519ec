"""The pairs of materials that sizing tries."""

from collections.abc import Mapping

import numpy as np

from gearxl.core.arrays import Floats
from gearxl.core.geometry import RACK
from gearxl.materials.columns import PROPERTIES
from gearxl.rating.answers import margins
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.answers.verdict import VERDICT
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.wording import clause
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.pair import service
from gearxl.rating.topics.heat import HEAT
from gearxl.reading.blocks import Column
from gearxl.reading.cells import NA, GearError
from gearxl.studies.sizing.space import listed_materials

# Which data a pair of materials lacks does not depend on its size.
_PROBE = {"z1": 30, "z2": 60, "module": 2, "face_width": 20, "center_distance": None}
_PROBE |= {"cutter_teeth": None}
_WORM = {"z1": 1, "z2": 40, "module": 1, "face_width": 8, "worm_diameter": 8}


def pairings(base: Designs, columns: Mapping[str, Column], rack: bool) -> list[Floats]:
    """Rows of pinions and wheels: those whose verdict is complete, and then the others.

    A blank gear is steel, or against a metal each polymer that is sold by its generic name.
    """
    library = base.library
    pinions, wheels = (listed_materials(columns.get(gear), library, gear) for gear in GEARS)
    named = bool(pinions and wheels)
    steel, polymer = [library.number("steel")], library.values["kind"] == 1
    special = library.values["supply"] == PROPERTIES["supply"].choices.index("special")
    generic = np.flatnonzero((polymer & ~special)[: len(library.materials)]).tolist()
    slides = service.slides(Rating(base))[0]
    pinions = pinions or (generic if wheels and not (slides or polymer[wheels].any()) else steel)
    wheels = wheels or (steel if polymer[pinions].any() else generic)
    pairs = np.array(np.meshgrid(pinions, wheels, indexing="ij"), dtype=float).reshape(2, -1)
    sizes = _PROBE | ({"z2": RACK} if rack else {}) | (_WORM if slides else {})
    probe = Rating(base.varied(pairs.shape[1], pinion=pairs[0], wheel=pairs[1], **sizes))
    results = results_of(probe, [OUTPUTS["verdict"]])
    probe.require(service.SPEED)
    if service.running(probe)[0]:
        probe.require(service.HOURS)
        probe.require(service.RUNNING)
    if results.status.min() == 2 or (named and results.status.max() == 2):
        probe.require(VERDICT)
    if (probe.failed(HEAT) & ~probe.failed(VERDICT)).any():
        probe.require(HEAT)
    gaps = margins.unchecked(probe)
    weak = gaps & margins.OF_STRENGTH[:, None]
    usable = ~weak.any(axis=0) & ~probe.failed(VERDICT)
    if not usable.any() or (named and not usable.all()):
        why = clause(margins.first_reason(probe, weak).each()[usable.argmin()])
        raise GearError(f"sizing offers no gear whose strength is unchecked: {why}", NA)
    complete = ~gaps.any(axis=0)
    return [pairs[:, group] for group in (usable & complete, usable & ~complete) if group.any()]
