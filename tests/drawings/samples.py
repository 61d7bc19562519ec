"""Pairs to draw."""

import pytest

from gearxl.drawings.pair import drawn_pair
from gearxl.functions.arguments import Call
from gearxl.functions.catalogue import FUNCTIONS
from tests.designs import PAIR, design_range

THINNED = {"thickness_allowance1": -0.1, "thickness_allowance2": -0.2}
DESIGNS = {
    "standard": {},
    "undercut": {"z1": 9, "z2": 22, "tip_rounding": 0},
    "shifted and thinned": {"z1": 14, "z2": 31, "x1": 0.5, "x2": 0.2} | THINNED,
    "helical": {"z1": 15, "z2": 33, "helix_angle": 25, "x1": 0.2},
    "steep": {"z1": 13, "z2": 25, "pressure_angle": 25},
    "ring": {"z2": -60},
    "shifted helical ring": {"z1": 18, "z2": -40, "x1": 0.2, "x2": -0.3, "helix_angle": 15},
    "rack": {"z1": 12, "z2": "rack"} | THINNED,
}
every_design = pytest.mark.parametrize("changes", DESIGNS.values(), ids=list(DESIGNS))
CHORD_ERROR = PAIR["module"] / 2000


def design(changes):
    return Call.parse(FUNCTIONS["GEAR_OUTLINE"], [design_range(**changes)]).design()


def drawn(changes, cut=None, rolled=0):
    return drawn_pair(design(changes), cut, rolled)
