"""Shop notation, the newer material columns and fatigue points, in files as people save them."""

from pathlib import Path

import pandas as pd
import pytest

import gearxl
from tests.designs import PAIR
from tests.tables.samples import CLEAN

SHOP = """z1,z2,module,face_width,Torque [ft-lbs],force [lbf],speed,pinion,wheel,stroke
19T,57T,48P,3/8 in,0.05,,1750,Steel 45,PA6,
20,rack,M1.5,1-1/4",,20,60,Steel 45,PA66,1 ft
"""
METRIC = f"""z1,z2,module,face_width,torque,speed,pinion,wheel,stroke
19,57,{25.4 / 48},9.525,{0.05 * 1.3558179483},1750,Steel 45,PA6,
20,rack,1.5,31.75,{20 * 4.4482216153 * 0.015},60,Steel 45,PA66,304.8
"""
POINTS = """material,curve,temperature [°C],cycles,strength [MPa],lubrication
PA6,root,23,100000,45.5,
PA6,root,23,10000000,28.5,
PA6,root,80,100000,30.5,
PA6,root,80,10000000,18.5,
PA6,flank,23,100000,90.5,grease
PA6,flank,23,10000000,50.5,grease
"""
TIMED = CLEAN.replace("part", "hours").replace("Größe 1", "100").replace("\nB", "\n100")


def german(text):
    return text.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "content", [SHOP, german(SHOP), SHOP.replace("\n", "\n-,-,mm,mm,-,-,rpm,,,\n", 1)]
)
def test_shop_notation_gives_the_metric_results(batch, content):
    (_, shop), (_, metric) = batch(content), batch(METRIC)
    assert metric.life.notna().all()
    pd.testing.assert_frame_equal(shop[["pmax", "life"]], metric[["pmax", "life"]], rtol=1e-8)
    assert (shop.z1[0], shop.iloc[0, 2], shop.z2[1]) == ("19T", "48P", "rack")


def test_a_dash_under_a_percent_sign_is_a_second_unit(batch):
    run, _ = batch("z1,speed,running_share [%]\n-,rpm,-\n20,700,0.5")
    assert "running_share has two units" in run.err


@pytest.fixture
def with_points(batch):
    def run(points):
        Path("points.csv").write_text(points, encoding="utf-8")
        return batch(TIMED, "--curves", "points.csv", "--outputs", "root_safety2")

    return run


@pytest.mark.parametrize(
    "points",
    [
        POINTS,
        german(POINTS),
        POINTS.replace("10000000", "10^7").replace("100000", "10⁵"),
        german(POINTS.replace("10000000", "1.0 x 10^7").replace("100000", "0.1×10⁶")),
        POINTS.replace("root,23", ","),
    ],
)
def test_fatigue_points_as_people_type_them(with_points, points):
    """Half the strength is half the safety."""
    halved = POINTS
    for strength in (45.5, 28.5, 30.5, 18.5):
        halved = halved.replace(str(strength), str(strength / 2))
    expected = 2 * with_points(halved)[1].root_safety2[0]
    assert with_points(points)[1].root_safety2[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("root,80,10000000", "root,,10000000", "point 4 has no temperature, which may mean 80"),
        ("flank,23,10000000", ",23,10000000", 'point 6 has no curve, which may mean "flank"'),
        ("50.5,grease", "50.5,", "point 6 has no lubrication"),
        ("30.5", "n/a", 'point 3: strength = "n/a" is not a number'),
        ("30.5", "\x1b[2J", 'strength = "\ufffd[2J"'),
    ],
)
def test_a_doubtful_point_is_named(with_points, old, new, words):
    run, _ = with_points(POINTS.replace(old, new))
    assert (run.status, words in run.err) == (1, True), run.err


def test_the_points_are_never_overwritten(batch):
    Path("points.csv").write_text(POINTS, encoding="utf-8")
    assert batch(TIMED, "--curves", "points.csv", out="points.csv")[0].status == 2


@pytest.mark.parametrize("expansion", ["0,00009", "90 ppm/K", "9 × 10^-5", "9·10⁻⁵ /K"])
def test_the_newer_material_columns_in_a_german_file(batch, expansion):
    def backlash(table):
        Path("m.csv").write_text(table, encoding="utf-8")
        flags = "--materials", "m.csv", "--outputs", "running_backlash"
        return batch(CLEAN, *flags)[1].running_backlash[0]

    plain = backlash("name,expansion,swelling\nPA6,0.00009,0.005")
    assert backlash(f"Name;Expansion;Swelling [%]\nPA6;{expansion};0,5") == pytest.approx(plain)
    assert backlash("name,expansion,swelling\nPA6,0.00003,0.005") > plain


def test_a_tables_own_column_may_have_a_new_inputs_name(gearxl_command):
    table = pd.DataFrame(PAIR | {"reversing": ["see drawing", "ask"], "hours": 10})
    table.to_csv("t.csv", index=False)
    run = gearxl_command("batch", "t.csv", "-o", "r.csv")
    assert (run.status, "passed through: reversing" in run.err) == (0, True)
    assert list(pd.read_csv("r.csv").reversing) == ["see drawing", "ask"]
    found = gearxl.evaluate(table)
    assert (set(found.status), "reversing is ignored" in found.message[0]) == ({"warning"}, True)
    assert list(gearxl.evaluate(table.assign(reversing=["yes", "ask"])).status) == ["ok", "error"]
