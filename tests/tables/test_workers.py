"""Slow designs go to other processes, and come back to their own rows."""

import multiprocessing
import os
from pathlib import Path

import pandas as pd
import pytest

from gearxl.rating.topics.loaded.unworn import MOST_LOADED_DESIGNS
from gearxl.tables import design_table, workers
from tests.designs import LIFE, PAIR, one, random_designs


@pytest.fixture
def two_workers(monkeypatch):
    """The block method stands in for the slow one."""
    monkeypatch.setattr(workers, "SLOW_METHOD", "block")
    monkeypatch.setattr(workers, "cores", lambda: 2)
    monkeypatch.setattr(design_table, "CHUNK", 30)
    table = random_designs(60, seed=2, hours=100, method=["block", "", "block"] * 20)
    return table.assign(wheel=["Mine", "PA6", "Broken", "PA66"] * 15).to_csv(index=False)


def test_workers_give_what_one_process_gives(batch, two_workers, monkeypatch):
    Path("m.csv").write_text(
        "name,base,modulus,wear_c,wear_m,shear_strength\nMine,PA6,2500,2e6,1.2,45\nBroken,,x,,,"
    )
    Path("c.csv").write_text("material,cycles,strength\nMine,1e5,40\nMine,1e8,20")
    flags = "--materials", "m.csv", "--curves", "c.csv", "--outputs", "life,root_safety2,verdict"
    before, started = dict(os.environ), []
    start = workers.Workers._start
    monkeypatch.setattr(workers.Workers, "_start", lambda w: started.append(w) or start(w))
    shared = batch(two_workers, *flags)[0], Path("out.csv").read_bytes()
    assert (len(started), multiprocessing.active_children(), os.environ) == (1, [], before)
    monkeypatch.setattr(workers, "SLOW_METHOD", "vdi")
    run, table = batch(two_workers, *flags)
    assert (run, Path("out.csv").read_bytes(), len(started)) == (*shared, 1)
    assert table.life[table.method == "block"].nunique() > 10


def test_more_loaded_designs_than_one_call_takes(batch):
    """Each process remembers its solutions, so the many equal rows cost little."""
    kinds = [PAIR | {"method": "loaded"}, PAIR, PAIR | {"method": "loaded", "torque": 8}]
    times = MOST_LOADED_DESIGNS // 2 + 1
    _, table = batch(pd.DataFrame(kinds * times).to_csv(index=False))
    lives = [one(method="loaded").life, LIFE, one(method="loaded", torque=8).life]
    assert list(table.life) == pytest.approx(lives * times, rel=1e-5)


def die(*_):
    os._exit(1)


def test_a_worker_that_dies_leaves_no_file(batch, two_workers, monkeypatch):
    monkeypatch.setattr(workers, "_end_with_the_command", die)
    run, _ = batch(two_workers)
    assert (run.status, "ended early" in run.err, os.listdir()) == (2, True, ["in.csv"])
