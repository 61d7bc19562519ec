import numpy as np
import pandas as pd

import gearxl
from gearxl.core.arrays import take
from gearxl.core.geometry import RACK
from gearxl.functions.calling import call
from gearxl.materials.library import built_in
from gearxl.rating import designs, evaluation, mesh, service_life, strength, usual_teeth
from gearxl.rating.checks import Rating
from gearxl.rating.soundness import flaws
from tests.designs import PAIR, as_cells, one, positional, random_designs


def test_chunks_on_threads_give_each_row_its_own_result(monkeypatch):
    table = random_designs(120, 5).assign(torque=np.geomspace(0.01, 300, 120))
    alone = pd.concat(gearxl.evaluate(table[row : row + 1]) for row in range(len(table)))
    monkeypatch.setattr(designs, "_CHUNK", 32)
    monkeypatch.setattr(evaluation, "cores", lambda: 3)
    together = gearxl.evaluate(table)
    assert (set(alone.status), alone.message.nunique() > 50) == ({"ok", "warning", "error"}, True)
    pd.testing.assert_frame_equal(together, alone, rtol=1e-9)


def test_names_are_read_alike_whether_or_not_they_share_an_object():
    shared = np.array(["PA6", "POM", None] * 6000, dtype=object)
    apart = np.array([name and "".join(name) for name in shared], dtype=object)
    first, second = (gearxl.evaluate(PAIR | {"wheel": names}) for names in (shared, apart))
    pd.testing.assert_frame_equal(first, second)
    assert list(first.status[:3]) == ["ok", "ok", "error"]


def test_a_cells_warnings_come_when_they_are_asked_for():
    answer = call("GEAR_LIFE", as_cells(positional(torque=60)))
    expected = one("life", torque=60)
    assert "cuts the life short" in expected.message
    assert (answer.value, answer.warnings) == (expected.life, [expected.message])


def test_what_is_taken_for_granted_of_usual_teeth_holds():
    rng, count = np.random.default_rng(0), 200_000
    teeth = np.rint(np.exp(rng.uniform(np.log(4), np.log(400), (2, count))))
    teeth[:, ::10] *= 250
    teeth[1, ::7] = RACK
    shifts = rng.choice(np.linspace(-1, 1.5, 101), (2, count))
    shifts[1, ::2] = -shifts[0, ::2]  # which leaves the tips whole
    table = designs.Designs({}, 1, built_in()).varied(
        count, z1=teeth[0], z2=teeth[1], x1=shifts[0], x2=shifts[1], module=1, face_width=10,
        helix_angle=rng.choice([0, 0, 15, 45], count), tip_rounding=rng.choice([0, 0.2], count),
        pressure_angle=rng.choice([14.5, 20, 20, 22.5, 25, 25, 30], count),
    )  # fmt: skip
    r = Rating(table)
    with np.errstate(all="ignore"):
        g, usual = mesh.geometry(r), mesh.usual(r) & ~r.failed(mesh.SOLVED)
        factors = np.prod(strength.form_factors(r), axis=0)[:, usual]
        sound = usual & usual_teeth.are_sound(g, usual)
        assert not list(flaws(take(g, np.flatnonzero(sound))))
        assert list(flaws(take(g, np.flatnonzero(usual))))
    assert sound.sum() > count / 10
    assert 4.5 < factors.max() < usual_teeth.HIGHEST_FORM_FACTORS


def test_rows_that_wait_for_a_second_pass_get_their_own_results(monkeypatch):
    table = random_designs(20_000, 3, pressure_angle=20, x2=0, hours=1000)
    table["z1"] += 8
    table["z2"] += 8
    table["torque"] /= 4
    table.loc[::101, "torque"] *= 30
    table.loc[::103, "torque"] *= 1000
    table.loc[::107, "z1"] = 9
    table.loc[::109, "x1"] = 2.5
    table.loc[::113, "face_width"] = np.nan
    outputs, passes, one_pass = "pmax,life,root_stress2", [], evaluation._one_pass
    at_once = [gearxl.evaluate(table, names) for names in (outputs, "life")]
    monkeypatch.setattr(designs, "_CHUNK", 5000)
    monkeypatch.setattr(
        evaluation, "_one_pass", lambda *given: passes.append(given[0].count) or one_pass(*given)
    )
    for expected, names in zip(at_once, (outputs, "life"), strict=True):
        pd.testing.assert_frame_equal(gearxl.evaluate(table, names), expected, rtol=1e-9)
    assert 500 < passes[1] < 2500
    for words in ("life short", "break at once", "undercut", "pointed", "is blank"):
        assert at_once[0].message.str.contains(words).any()


def test_a_tables_own_numbers_are_neither_changed_nor_misread():
    table = pd.DataFrame(PAIR | {"z2": [60, -60, 2, 60], "hours": [-0.0, 0.0, 1.0, np.nan]})
    before = table.copy()
    found = gearxl.evaluate(table, "ratio,wear_margin")
    pd.testing.assert_frame_equal(table, before)
    assert "z2 = 2" in found.message[2]
    plain = gearxl.evaluate(table[:1], "wear_margin"), one("wear_margin", hours=0)
    assert plain[0].wear_margin[0] == plain[1].wear_margin > 1


def test_setting_aside_what_surely_lasts_changes_no_message(monkeypatch):
    rng, count = np.random.default_rng(1), 6000
    names = [material.name for material in built_in().materials]
    table = random_designs(count, 2, pressure_angle=20, wheel=rng.choice(names[:20], count))
    table["torque"] *= np.exp(rng.uniform(-2, 2.5, count))
    table["ambient_temperature"] = rng.choice([-20, 20, 20, 60, 90], count)
    table["pinion"] = rng.choice(["steel", "steel", "POM", "aluminium"], count)
    table["wear_scale"] = rng.choice([1, 1, 1e-4, 100], count)
    table["root_radius"] = rng.choice([0.38] * 9 + [0], count)
    quick = gearxl.evaluate(table)
    monkeypatch.setattr(service_life, "MANY", count + 1)
    pd.testing.assert_frame_equal(quick, gearxl.evaluate(table))
    assert 0.1 < quick.message.str.contains("life short").mean() < 0.6
