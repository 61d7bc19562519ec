from itertools import permutations

import numpy as np
import pytest

from tests.designs import design_range, one, sheet

STAGE = {"z1": 24, "z2": 30, "module": 2, "face_width": 20, "wheel": "POM", "hours": 500}


def stage(outputs, *pairs, ring=84, planets=3, **changes):
    names = [outputs.split()]
    found = sheet(
        "GEAR_PLANETARY",
        design_range(**STAGE | changes),
        ring,
        planets,
        "output",
        names,
        *pairs,
        "explain",
        True,
    )
    return found[0] if isinstance(found, list) else found


def test_kisssofts_stage():
    """Stage 1 of the NREL 5 MW gearbox, from a KISSsoft 03/2017 report."""
    design = {"z1": 19, "z2": 17, "module": 45, "face_width": 491, "x1": 0.617, "x2": 0.8021}
    design |= {"center_distance": 863, "torque": 3945990.316, "speed": 12.1, "tip_rounding": 0}
    names = "sun_speed planet_speed sun_torque ring_torque x_ring"
    found = stage(names, "driver", "carrier", ring=-56, wheel="steel", **design)
    assert found == pytest.approx([47.8, 39.9, 999650.9, 2946339.4, -0.5013], rel=1.3e-3)


@pytest.mark.parametrize(("driver", "fixed"), list(permutations(("sun", "ring", "carrier"), 2)))
def test_torques_and_power_balance(driver, fixed):
    names = "sun_speed ring_speed carrier_speed sun_torque ring_torque carrier_torque"
    *members, speed, torque, efficiency, ratio = stage(
        f"{names} output_speed output_torque efficiency ratio", "driver", driver, "fixed", fixed
    )
    speeds, torques = np.array(members[:3]), np.array(members[3:]) * [1, 1, -1]
    index = ["sun", "ring", "carrier"].index
    assert (speeds[index(driver)], speeds[index(fixed)], abs(torques[index(driver)])) == (700, 0, 4)
    assert (torques.sum(), speeds @ torques) == pytest.approx((0, 0), abs=1e-9)
    assert (24 * (speeds[0] - speeds[2]), ratio * speed) == pytest.approx(
        (-84 * (speeds[1] - speeds[2]), 700)
    )
    assert abs(speed) * torque == pytest.approx(efficiency * 700 * 4)
    assert 0.9 < efficiency < 1


def test_each_member_has_its_own_load_cycles():
    rolling, load = 700 * 84 / 108, 4 * 1.23 / 3
    # Sun and ring meet three planets, whose mean load is without the factor.
    for materials, mates in (({}, 1), ({"pinion": "POM", "wheel": "steel"}, 3 / 1.23)):
        pair = one("life", **STAGE | materials, torque=load, speed=rolling).life
        assert stage("sun_mesh_life", **materials) == pytest.approx(pair / mates)
    outer = {"z1": 30, "z2": -84, "torque": load * 30 / 24, "speed": rolling * 24 / 30}
    ring = one("life", **STAGE | outer).life
    assert stage("ring_mesh_life", "ring", "POM", wheel="steel") == pytest.approx(ring / 3 * 1.23)


def test_the_planet_is_bent_both_ways():
    oiled = {"lubrication": "oil"}
    pair = one("root_safety2", **STAGE | oiled, torque=4 / 3, speed=700 * 84 / 108).root_safety2
    assert stage("planet_root_safety", "mesh_load_factor", 1, **oiled) == pytest.approx(0.7 * pair)


def test_at_the_allowable_torque_the_stage_just_passes():
    torque = stage("allowable_torque", "ring", "steel")
    margin, verdict = stage("margin verdict", "ring", "steel", torque=torque * (1 - 1e-9))
    assert (margin, verdict[:2]) == (pytest.approx(1), "OK")
    assert stage("verdict", "ring", "steel", torque=1.01 * torque).startswith("FAILS")
    assert stage("verdict", "ring", "PLA", torque=0.1, method="simplified", wheel="PA6").startswith(
        "Incomplete: between planet and ring"
    )
    assert stage("output_torque", "unit", "N·mm") == pytest.approx(1000 * stage("output_torque"))


@pytest.mark.parametrize(
    ("pairs", "changes", "words"),
    [
        ((), {"planets": 5}, "do not assemble equally spaced"),
        ((), {"planets": 6}, "at most 4 planets"),
        ((), {"ring": 96}, "z1 + 2 z2 = 84"),
        (("x_ring", 0.3), {}, "set x_ring to"),
        (("x_ring", -1.5), {}, "between planet and ring, "),
        (("fixed", "sun", "driver", "sun"), {}, "cannot both drive and be fixed"),
        ((), {"z2": -30}, "z2 is the planet"),
        ((), {"planets": None}, "planets is blank"),
    ],
)
def test_an_impossible_stage_names_the_mend(pairs, changes, words):
    assert words in stage("ratio", *pairs, **changes)


def test_the_advised_tooth_counts_assemble():
    said = stage("ratio", planets=5)
    sun, planet, ring = map(
        int, said.partition("z_ring = ")[2].partition("z_ring = ")[2].split()[0].split("/")
    )
    assert stage("ratio", z1=sun, z2=planet, ring=ring, planets=5) == pytest.approx(1 + ring / sun)


STEPPED = {"z1": 18, "z2": 36, "module": 1, "face_width": 10, "torque": 0.2}
SPLIT = {"z1": 23, "z2": 31, "module": 1, "face_width": 10, "torque": 0.02, "pinion": "POM"}
SPLIT |= {"lubrication": "grease", "dynamic_factor": None}


def split(outputs, *pairs, second=86, **changes):
    return stage(outputs, "z_ring2", second, *pairs, ring=85, **SPLIT | changes)


def test_stepped_planets_load_their_second_row_with_the_planets_torque():
    names = "ratio carrier_torque ring_mesh_pmax mesh_load_factor"
    ratio, torque, pmax, factor = stage(names, "z_planet2", 24, ring=78, **STEPPED)
    assert (ratio, torque) == pytest.approx((7.5, 1.5))
    alone = STEPPED | {"z1": 24, "z2": -78, "pinion": "POM", "wheel": "POM"}
    assert pmax == pytest.approx(one("pmax", **alone | {"torque": 0.2 * 2 / 3 * factor}).pmax)


def test_a_second_row_that_misses_the_centre_distance_is_told_what_fits():
    words = stage("ratio", "z_planet2", 24, ring=100, **STEPPED)
    assert "z_ring is about 78, or module2 is 0.7105 mm" in words
    assert stage("ratio", "z_planet2", 24, "module2", 0.7105, ring=100, **STEPPED) == pytest.approx(
        1 + 100 * 36 / (18 * 24)
    )


def test_the_printed_split_ring_of_chief_delphi():
    ratio, phase, shift, warnings = split("ratio planet_phase x_ring2 warnings")
    assert (ratio, abs(phase)) == pytest.approx((403.8, 360 / 31 / 3), rel=1e-4)
    assert 0.4 < shift < 0.5
    assert "turn each planet's second row against its first by 3.871°" in warnings


@pytest.mark.parametrize("second", [86, 84])
def test_a_split_rings_efficiency_follows_from_those_of_its_meshes(second):
    """The textbook forms for the two rings alone, which the sun's mesh changes a little."""
    i, friction = 85 / second, 0.15
    ratio, efficiency, shift = split("ratio efficiency x_ring2", second=second, friction=friction)
    row = SPLIT | {"z1": 31, "wheel": "POM", "friction": friction, "center_distance": 27}
    rings = np.prod(
        [
            one("efficiency", **row | {"z2": -z, "x2": x}).efficiency
            for z, x in ((85, 0), (second, shift))
        ]
    )
    expected = (1 - i) / (1 - rings * i) if i < 1 else (i - 1) / (i / rings - 1)
    assert ratio == pytest.approx((1 + 85 / 23) / (1 - i))
    assert 0.96 * expected < efficiency < 1.02 * expected


def test_a_split_ring_locks_once_it_loses_about_half():
    assert split("self_locking", friction=0.03) == "no"
    efficiency, locking, warnings = split("efficiency self_locking warnings", friction=0.3)
    assert (efficiency < 0.5, locking) == (True, "running")
    assert "Do not count on a plastic drive to lock" in warnings


def test_a_split_rings_teeth_carry_the_output_torque():
    torque, pmax, factor, shift = split("output_torque ring2_mesh_pmax mesh_load_factor x_ring2")
    row = SPLIT | {"z1": 31, "z2": -86, "x2": shift, "wheel": "POM", "center_distance": 27}
    alone = one("pmax", **row | {"torque": torque * 31 / 86 / 3 * factor}).pmax
    assert pmax == pytest.approx(alone, rel=0.01)


def test_the_load_of_a_stage_may_be_at_its_output():
    assert split("output_torque", torque=None, output_torque=3) == pytest.approx(3)


def test_rings_that_would_turn_together_are_refused():
    assert "would stand still" in split("ratio", second=85)
