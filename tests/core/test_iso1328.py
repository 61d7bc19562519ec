from dataclasses import astuple

import numpy as np
import pytest

from gearxl.core import iso1328
from gearxl.core.geometry import RACK
from tests.core.metal_pairs import geometry


def test_every_tolerance_of_one_gear():
    found = iso1328.tolerances(*np.array([5.0, 100, 2, 25]))
    assert astuple(found) == (6, 19, 17, 4.9, 6, 8, 6.5, 7, 9.5)


def test_totals_and_runout_come_from_unrounded_parts():
    found = iso1328.tolerances(np.array(10.0), np.array([20.0, 60.0]), np.ones(2), np.full(2, 10))
    assert found.runout.tolist() == [77, 87]


def test_a_coarser_class_allows_more_of_everything():
    rng = np.random.default_rng(1)
    sizes = (rng.uniform(*r, 200) for r in (iso1328.DIAMETERS, iso1328.MODULES, (4, 1200)))
    for each in astuple(iso1328.tolerances(np.arange(1.0, 12)[:, None], *sizes)):
        assert (np.diff(each, axis=0) > 0).all()


@pytest.mark.parametrize(("z2", "like"), [(-80, 80), (RACK, 1000), (5000, 1000)])
def test_rings_and_racks_have_the_tolerances_of_a_wheel(z2, like):
    for each in astuple(iso1328.gear_tolerances(geometry({"z2": [z2, like]}), np.full(2, 7.0))):
        assert (each[:, 0] == each[:, 1]).all()
