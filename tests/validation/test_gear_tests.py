"""The yardsticks: plastic gears on test rigs, and in catalogues."""

import numpy as np
import pytest

import gearxl
from gearxl.core import estimates, vdi2736
from gearxl.frames import _read
from gearxl.materials.library import built_in
from gearxl.materials.rows import shipped
from gearxl.rating.engine.checks import Rating
from gearxl.rating.pair import mesh
from tests.designs import random_designs
from workbooks.generate import catalogues
from workbooks.generate.measured_gears import FITTED, MOULDED, gears, series


def test_the_fitted_series_are_met():
    assert set(FITTED) == {row["material"] for row in shipped("tested_roots.csv")}
    assert series()[series().material.isin(FITTED)].ratio.between(0.8, 1.25).all()


def test_a_moulded_series_from_its_datasheet_alone():
    moulded = series()[series().material.isin(MOULDED)]
    assert (len(moulded), moulded.as_new.between(0.5, 2).all()) == (10, True)


def test_a_prints_life_lies_in_the_expected_range():
    prints = series()[~series().material.isin(FITTED)]
    reached = prints.expected_life_high >= prints.hours
    from_below = (prints.expected_life_low <= prints.hours) | (prints.quantity == "survived_cycles")
    assert (len(prints), (reached & from_below).all()) == (7, True)


def test_no_gear_failed_within_its_allowable_torque():
    failed = gears()
    assert (len(failed), (failed.allowable_torque < failed.torque).all()) == (30, True)


def test_cast_nylon_in_catalogues():
    nylon = catalogues.plastic_spurs().query("material.str.startswith('MC')")
    assert (len(nylon) > 25, nylon.root.between(0.5, 1).all()) == (True, True)


@pytest.mark.parametrize("family", shipped("families.csv"), ids=lambda row: row["family"])
def test_a_familys_wear_is_that_of_its_members(family):
    library = built_in()
    factors = [
        library[library.number(name)].properties["wear_factor"]
        for name in family["members"].split(";")
    ]
    assert float(family["expected"]) == pytest.approx(np.exp(np.mean(np.log(factors))), rel=0.005)
    ours = [
        m.properties for m in library.materials if m.properties.get("family") == family["family"]
    ]
    worst = max([*factors, *(own.get("wear_factor", 0) for own in ours)])
    assert worst <= float(family["on_metal"]) <= float(family["on_polymer"])


def test_the_contact_ratio_under_load_is_the_solvers():
    table = random_designs(14, 4, helix_angle=0, pressure_angle=20, x2=0)
    table = table.assign(z1=table.z1 + 8, z2=table.z2 + 8, torque=10 * table.torque)
    table.loc[:2, ["z1", "z2", "x1", "tip_rounding"]] = 25, -80, 0, 0.2
    solved = gearxl.evaluate(
        table.assign(method="loaded"), "loaded_contact_ratio"
    ).loaded_contact_ratio
    designs = _read(table, built_in())[0]
    with np.errstate(all="ignore"):
        g = mesh.geometry(Rating(designs))
    bent = vdi2736.deflection(g, designs["torque"], designs.material("modulus"))
    assert (solved - g.contact_ratio).max() > 0.5
    np.testing.assert_allclose(estimates.loaded_contact_ratio(g, bent), solved, rtol=0.05)
