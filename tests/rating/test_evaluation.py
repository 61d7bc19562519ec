import gc

import numpy as np
import pandas as pd

import gearxl
from gearxl.functions.calling import call
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.engine import evaluation
from gearxl.rating.engine.checks import Rating
from gearxl.rating.inputs import designs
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
    assert (answer.value, answer.warnings) == (expected.life, expected.message.splitlines())


def test_a_tables_own_numbers_are_neither_changed_nor_misread():
    table = pd.DataFrame(PAIR | {"z2": [60, -60, 2, 60], "hours": [-0.0, 0.0, 1.0, np.nan]})
    before = table.copy()
    found = gearxl.evaluate(table, "ratio,wear_margin")
    pd.testing.assert_frame_equal(table, before)
    assert "z2 = 2" in found.message[2]
    plain = gearxl.evaluate(table[:1], "wear_margin"), one("wear_margin", hours=0)
    assert plain[0].wear_margin[0] == plain[1].wear_margin > 1


def test_no_rating_waits_for_the_collector():
    """One that a finding refers back to keeps its arrays, so that `batch` grows with its table."""
    designs = random_designs(300, 0, hours=100, center_tolerance=0.02)
    designs.loc[::3, ["wheel", "lubrication"]] = "Steel 45", "oil"
    designs.loc[::2, "torque"] *= 100
    gc.collect()
    gc.disable()
    try:
        before = sum(type(each) is Rating for each in gc.get_objects())
        gearxl.evaluate(designs, list(OUTPUTS))
        assert sum(type(each) is Rating for each in gc.get_objects()) == before
    finally:
        gc.enable()
