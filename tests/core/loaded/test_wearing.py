"""The mesh as it wears, against a separate program, balances and its own finer grid."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from gearxl.core import vdi2736
from gearxl.core.geometry import RACK
from gearxl.core.loaded import step
from gearxl.core.loaded.grid import grid_of
from gearxl.core.loaded.history import solve_wear
from gearxl.core.loaded.pair import USUAL, NotConverged, Resolution
from gearxl.core.loaded.sharing import share_load
from gearxl.core.loaded.unworn import solve_unworn
from tests.core.loaded.pairs import design, random_inputs
from tests.designs import ROOT

with (ROOT / "tests/data/loaded.csv").open(encoding="utf-8") as file:
    CASES = list(csv.DictReader(file))


def life_of(limit=0.5, resolution=USUAL, **inputs):
    return solve_wear(*design(**inputs), limit, resolution=resolution).life(limit)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["life"])
def test_a_separate_program_agrees(case):
    pair, law = design(**dict(list(case.items())[:12]))
    limit = float(case["wear_limit"])
    history = solve_wear(pair, law, limit)
    worn = history.at(history.life(limit))
    areas = [float(case["worn_area1"]), float(case["worn_area2"])]
    assert history.life(limit) == pytest.approx(float(case["life"]), rel=0.05)
    assert worn.area == pytest.approx(areas, rel=0.05, abs=0.001)
    assert worn.depth.max() == pytest.approx(limit)
    ratio = solve_unworn(pair).contact_ratio
    assert ratio == pytest.approx(float(case["loaded_contact_ratio"]), rel=0.05)


@pytest.mark.parametrize(
    "changes", [{}, {"helix_angle": 25, "misalignment": 0.05}, {"z2": -80}, {"z2": RACK}]
)
def test_the_pressures_sum_to_the_torque_at_every_position(changes):
    pair, _ = design(**changes)
    grid = grid_of(pair, USUAL)
    points, contacts = grid.points, grid.contacts
    ragged = np.random.default_rng(0).uniform(0, 0.05, (grid.slices.share.size, *grid.arc.shape))
    for gap in (points.gap, points.worn_gap(ragged)):
        sharing = share_load(grid, points, gap, gap < np.inf)
        loads = np.bincount(points.contact, points.stiffness * np.maximum(sharing.sunk, 0))
        force = 50 * np.bincount(contacts.turn, contacts.share * loads)
        assert force * pair.geometry.base_radius[0] / 1000 == pytest.approx(np.full(48, 20.0))


@pytest.mark.parametrize("z2", [60, -60])
def test_linear_wear_removes_the_factor_times_load_and_sliding(z2):
    """Under a light load and before wear moves it, by hand: one pair's load, or half of it."""
    pair, law = design("linear POM", "linear POM", torque=0.5, z2=z2, tip_rounding=0.3)
    g, new = pair.geometry, solve_unworn(pair)
    slid = (1 / g.base_radius).sum() * np.abs(new.position - g.pitch_point)
    per_engagement = 1e-9 * np.trapezoid(new.load * slid, new.position)
    fine = Resolution(cells=96, positions=96, steps=400)
    history = solve_wear(pair, law, 0, resolution=fine)
    engagements = 60 * np.array([700, 700 / 3]) * history.hours[1]
    area = history.at(history.hours[1]).area
    assert area == pytest.approx(per_engagement * engagements, rel=0.04)
    assert area[0] == pytest.approx(3 * area[1], rel=1e-9)


def test_linear_wear_is_a_little_under_the_guideline_s_mean():
    """Nearly the same volume, but spread below the rigid path's end."""
    pair, law = design("unworn steel", "linear POM", torque=4.8)
    g, history = pair.geometry, solve_wear(pair, law, 0.5)
    hours = history.life(0.5)
    lost_watts = 4.8 * 700 * np.pi / 30 * vdi2736.loss_factor(g)
    area = vdi2736.flank_area(g) * g.layout.teeth
    guideline = hours * vdi2736.hourly_mean_wear(lost_watts, 1e-6, area)[1]
    flank = (g.flank_end**2 - g.flank_start**2)[1] / (2 * g.base_radius[1])
    worn = history.at(hours)
    touched = history.length[1] @ (worn.profile[1] > 0)
    assert 0.9 < worn.area[1] / flank / guideline < 1
    assert worn.area[1] / touched / guideline == pytest.approx(0.85, abs=0.05)


@pytest.mark.parametrize("inputs", [{"torque": 4.8}, {"wheel": "carbon PA6", "torque": 40}])
def test_twice_the_points_positions_and_steps_hardly_move_the_life(inputs):
    fine = life_of(resolution=Resolution(128, 96, 13, 32), **inputs)
    assert life_of(**inputs) == pytest.approx(fine, rel=0.02)


def test_a_steep_law_under_a_light_load_errs_by_more_but_on_the_short_side():
    """The load gathers on the ridge at the pitch line, which is narrower than the cells."""
    inputs = {"wheel": "carbon PA6", "torque": 4}
    assert 0.95 < life_of(**inputs) / life_of(resolution=Resolution(128, 96, 13, 32), **inputs) < 1


def test_twice_the_slices_hardly_move_the_life():
    inputs = {"pinion": "unworn steel", "helix_angle": 20, "misalignment": 0.05, "crowning": 0.02}
    usual, fine = (life_of(resolution=Resolution(32, 24, n, 8), **inputs) for n in (13, 26))
    assert usual == pytest.approx(fine, rel=0.02)


def test_which_gear_is_called_the_first_does_not_matter():
    turned = life_of(pinion="PA6", wheel="Steel 45", z1=60, z2=20, torque=60, speed=700 / 3)
    assert turned == pytest.approx(life_of(), rel=0.01)


def test_a_rack_lies_between_a_vast_wheel_and_a_vast_ring():
    wheel, rack, ring = (life_of(pinion="PA6", wheel="Steel 45", z2=z) for z in (2e3, RACK, -2e3))
    assert wheel < rack < ring < 1.03 * wheel


def test_the_grid_holds_all_that_bears_on_large_gears():
    """Their teeth part slowly, so the worn ones touch far outside the path."""
    history = solve_wear(*design(z1=900, z2=900, torque=6000), 1.5)
    touching = history.contacts.position[history.pressure.any(axis=0)]
    g = history.pair.geometry
    assert touching.min() < g.start - g.base_pitch or touching.max() > g.end + g.base_pitch
    assert not history.pressure[:, [0, -1]].any()


def test_contact_beyond_the_grid_is_an_error():
    pair, law = design(z1=5000, z2=-5040, torque=5e5)
    for solve in (solve_unworn, lambda pair: solve_wear(pair, law, 0.5)):
        with pytest.raises(NotConverged):
            solve(pair)


def test_a_slight_helix_is_nearly_a_spur():
    assert life_of(pinion="unworn steel", helix_angle=0.01) == pytest.approx(life_of(), rel=0.002)


def test_a_light_load_takes_no_more_steps_and_follows_the_law_s_power():
    """Without deflection, wear goes with load^((m + 1)/2)."""
    usual, light, lighter = (solve_wear(*design(torque=t), 0.5) for t in (20, 1e-2, 1e-4))
    assert lighter.hours.size <= usual.hours.size + 2
    assert lighter.life(0.5) / light.life(0.5) == pytest.approx(100**1.075, rel=0.005)


def test_the_history_starts_new_and_only_wears():
    pair, law = design("PA6", "PA6")
    new, history = solve_unworn(pair), solve_wear(pair, law, 0.5)
    states = [history.at(hours) for hours in np.linspace(0, history.life(0.5), 9)]
    first, last = states[0], states[-1]
    assert first.peak_pressure(new) == pytest.approx(new.pressure.max())
    assert first.transmission_error(new) == pytest.approx(new.transmission_error)
    assert first.pressure_along(new.position, new) == pytest.approx(new.pressure)
    rising = [[*state.depth, *state.area, state.added_backlash] for state in states]
    assert not np.any(rising[0]) and (np.diff(rising, axis=0) > 0).all()
    assert 0.5 * last.depth.sum() < last.added_backlash < last.depth.sum() / np.cos(np.radians(20))
    assert first.thinning.tolist() == [1, 1]
    assert 1 < last.thinning[0] < (6.28 / (6.28 - 0.5)) ** 2


def test_going_further_changes_nothing_before_and_ends_at_half_a_tooth():
    short, long = (solve_wear(*design(), 0.5, hours) for hours in (0, 1e9))
    assert long.life(0.5) == short.life(0.5)
    assert 3 <= long.depth.max() < 3.4
    assert np.isnan(long.at(1e9).depth).all()


def test_what_does_not_converge_is_an_error(monkeypatch):
    pair, law = design()
    with pytest.raises(NotConverged):
        solve_wear(pair, replace(law, coefficient=np.zeros(2)), 0.5)
    monkeypatch.setattr(step, "_ROUNDS", 1)
    with pytest.raises(NotConverged):
        solve_wear(pair, law, 0.5)


def results(inputs):
    pair, law = design(**inputs)
    limit = inputs["module"] / 8
    new, history = solve_unworn(pair), solve_wear(pair, law, limit)
    worn = history.at(history.life(limit))
    assert worn.depth.max() == pytest.approx(limit)
    figures = [history.life(limit), worn.area.sum(), worn.added_backlash, *worn.thinning]
    figures += [worn.peak_pressure(new), worn.transmission_error(new)]
    return np.array([*figures, new.pressure.max(), new.transmission_error, new.contact_ratio])


@pytest.mark.parametrize("seed", range(20))
def test_random_sound_designs_converge(seed):
    figures = results(random_inputs(seed, plane=seed >= 3))
    assert (np.isfinite(figures) & (figures > 0)).all()


@pytest.mark.parametrize("seed", range(30, 34))
def test_the_last_digit_of_the_arithmetic_does_not_show(seed):
    inputs = random_inputs(seed, plane=True)
    nudged = {name: np.nextafter(inputs[name], np.inf) for name in ("module", "torque")}
    assert results(inputs | nudged) == pytest.approx(results(inputs), rel=1e-7)
