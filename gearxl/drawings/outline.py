"""One design's teeth in mesh, new and worn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearxl.core import outline
from gearxl.core.geometry import Geometry
from gearxl.core.outline import Points
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.wording import ended, error_lines
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import mesh, sizes
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.reading.cells import CellError, GearError
from gearxl.studies.profile import mesh_profile

TEETH_SHOWN = 5
_WEAR_POINTS = 101


@dataclass(frozen=True)
class Outlines:
    """Each gear's points. Wear that cannot be worked out is its error."""

    new: list[Points]
    worn: list[Points] | CellError
    warnings: list[str]


def drawable(design: Designs, gears: Sequence[int] = (0, 1)) -> tuple[Geometry, list[str]]:
    """With its warnings. Gears that cannot mesh are drawn too, if each has teeth and a place."""
    r = Rating(design)
    kinds.refuse_angled(r, "an outline")
    for needed in (mesh.SOLVED, *(sizes.TOOTHED[gear] for gear in gears)):
        r.require(needed)
    results = results_of(r, [OUTPUTS["contact_ratio"]])
    flaws = [ended(f"These gears will not run: {line}") for line in error_lines(results.notes())]
    return mesh.geometry(r), flaws + results.distinct_warnings()


@np.errstate(all="ignore")
def teeth_in_mesh(design: Designs) -> Outlines:
    """Wear is that after `hours`, or without them at the end of the life."""
    g, warnings = drawable(design)
    teeth = [outline.tooth_of(g, gear, outline.FOR_A_CHART) for gear in (0, 1)]
    new = [outline.in_mesh(g, tooth, TEETH_SHOWN) for tooth in teeth]
    try:
        profile = mesh_profile(design, _WEAR_POINTS)
    except GearError as error:
        return Outlines(new, error.cell, warnings)
    worn = []
    for tooth, name in zip(teeth, ("wear1", "wear2"), strict=True):
        angle, depth = profile.columns["angle"], profile.columns[name]
        assert not isinstance(angle, CellError)
        if isinstance(depth, CellError):
            return Outlines(new, depth, warnings)
        s = g.start + np.radians(angle) * g.base_radius[0]
        flank = outline.worn_half_angle(g, tooth, s, depth)
        worn.append(outline.in_mesh(g, tooth, TEETH_SHOWN, loaded=flank))
    return Outlines(new, worn, profile.warnings)
