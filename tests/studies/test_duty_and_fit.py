import tracemalloc

import numpy as np
import pytest

import gearxl
from gearxl.core import meter
from gearxl.rating.engine import evaluation
from gearxl.rating.inputs import designs
from gearxl.reading.cells import CellError
from tests.designs import LIFE, PAIR, design_range, one, sheet

CYCLE = [[0.6, 4, 700], [0.1, 9, 350], [0.3, 0, 0]]


@pytest.mark.parametrize("changes", [{}, {"method": "block"}, {"method": "vdi", "wheel": "POM"}])
def test_one_row_is_the_plain_life(changes):
    life = sheet("GEAR_DUTY", design_range(torque=None, speed=1, **changes), [[7, 4, 700]])
    assert life == pytest.approx(one(**changes).life, rel=1e-12)


def test_a_long_duty_for_many_designs_fits_in_memory(monkeypatch):
    monkeypatch.setattr(evaluation, "cores", lambda: 1)
    widths = [[40 + number / 100] for number in range(600)]

    def lives_and_bytes(chunk):
        monkeypatch.setattr(designs, "_CHUNK", chunk)
        tracemalloc.start()
        lives = sheet("GEAR_DUTY", design_range(), [[1, 4, 700]] * 24, "face_width", widths)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return lives, peak

    lives_and_bytes(60_000)  # loads the library
    (lives, in_parts), (_, at_once) = lives_and_bytes(600), lives_and_bytes(60_000)
    steady = sheet("GEAR_RESULT", design_range(), "life", "face_width", widths)
    assert np.array(lives) == pytest.approx(np.array(steady), rel=1e-12)
    assert in_parts < 0.7 * at_once


def test_a_logged_trace_is_rated_in_chunks_and_adds_up_by_miners_rule(monkeypatch):
    monkeypatch.setattr(designs, "_CHUNK", 700)
    rng = np.random.default_rng(0)
    share, torque, speed = rng.uniform([1, 60, 100], [3, 100, 150], (2000, 3)).T
    pair = {"wheel": "POM", "pinion": "steel", "face_width": 50}
    steady = gearxl.evaluate(PAIR | pair | {"torque": torque, "speed": speed}, "fatigue_life")
    duty = np.column_stack([share, torque, speed]).tolist()
    with meter.reporting_to((steps := []).append):
        life = sheet("GEAR_DUTY", design_range(**pair), duty, "output", "fatigue_life")
    assert 0 < life < 1e8
    damage = (share / steady.fatigue_life)[steady.fatigue_life < 1e9].sum()  # 1e9 is endless
    assert life == pytest.approx(share.sum() / damage, rel=1e-9)
    assert len(steps) < len(duty)  # not a rating for each row


def test_wear_is_summed_point_by_point():
    steels = {"pinion": "38KhMYuA", "wheel": "40Kh", "friction": 0.1, "hours": 1}
    hourly = sum(
        share
        * gearxl.profile(PAIR | steels | {"torque": torque, "speed": speed})[["wear1", "wear2"]]
        for share, torque, speed in CYCLE[:2]
    )
    assert sheet("GEAR_DUTY", design_range(**steels), CYCLE) == pytest.approx(
        0.5 / hourly.max(axis=None)
    )


def test_standstill_stretches_the_life():
    assert sheet("GEAR_DUTY", design_range(), [[1, 4, 700], [3, 4, 0]]) == pytest.approx(
        4 * LIFE, rel=1e-5
    )


def test_headers_units_and_empty_rows():
    table = [
        ["Speed", "Time [%]", "Torque [N·mm]"],
        [700, 60, 4000],
        [None] * 3,
        [350, 10, "9 Nm"],
        [0, 30, None],
    ]
    assert sheet("GEAR_DUTY", design_range(), table) == pytest.approx(
        sheet("GEAR_DUTY", design_range(), CYCLE)
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([[1, 0, 0]], "never runs"),
        ([["share", "torque", "speed", "Kg"], [1, 4, 700, 2]], "cannot vary by row"),
        ([["50 %", 4, 700], ["10 h", 2, 700]], "mix percentages"),
        ([["Time [s]", "torque", "speed"], *([t, 4, 700] for t in range(12))], "logger's clock"),
        ([[t + t % 3 / 20, 4, 700] for t in range(12)], "logger's clock"),
        ([[t * t, 4, 700] for t in range(150)], "logger's clock"),
        ([["step", "torque", "speed"], [1, 4, 700]], 'head one "share" or "duration"'),
        ([[1, 4, 700], [1, "3 mm", 700]], "row 2: "),
        ([[1, 4]], "three columns"),
        ([[1, None, 700]], "row 1 has no torque"),
    ],
)
def test_refused_duties(table, words):
    assert isinstance(sheet("GEAR_DUTY", design_range(), table), CellError)
    assert words in sheet("GEAR_DUTY", design_range(), table, "explain", True)


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("duration", range(1, 13)),
        ("Time share [%]", range(1, 13)),
        ("dt [s]", [1] * 200),
        ("Time [s]", [1] * 200),
        ("hours", [1.5**n for n in range(30)]),
    ],
)
def test_times_that_are_no_clock(title, times):
    table = [[title, "torque", "speed"], *([time, 4, 700] for time in times)]
    assert sheet("GEAR_DUTY", design_range(), table) == pytest.approx(LIFE, rel=1e-5)


def test_the_fit_recovers_the_constants():
    pressure = np.array([2.0, 5, 10, 20])
    wear = 5e6 / (1.34e6 * (40 / 0.23 / pressure) ** 1.15)
    column = [[value] for value in pressure.tolist()] + [[None]]
    wears = [["wear [µm]"], *([1000 * value] for value in wear.tolist()), [None]]
    assert sheet("GEAR_WEAR_FIT", column, "5 km", wears, 0.23, 40) == [
        pytest.approx([1.34e6, 1.15, 1])
    ]


def test_r_squared_shows_scatter():
    ((_, exponent, r_squared),) = sheet(
        "GEAR_WEAR_FIT", [[1, np.e, np.e**2]], 1e6, [[1, np.e**2, np.e**2]], 0.2, 40
    )
    assert (exponent, r_squared) == pytest.approx((1, 0.75))


@pytest.mark.parametrize(
    ("pressure", "wear", "words"),
    [
        ([[5, 5]], [[1, 2]], "different pressures"),
        ([[5, 10]], [[2, 1]], "must rise"),
        ([[5, 10]], [[1, 2, 3]], "differ in length"),
        ([[5, 10, 20]], [[1, None, 3]], "blank for test 2"),
        ([[5, 10]], [[0, 1]], "above zero"),
    ],
)
def test_refused_fits(pressure, wear, words):
    assert words in sheet("GEAR_WEAR_FIT", pressure, 1e6, wear, 0.2, 40, "explain", True)


def test_one_call_gives_several_lives():
    names = [["life", "life_low", "pmax"]]
    ((life, low, other),) = sheet(
        "GEAR_DUTY", design_range(), [[1, 4, 700], [1, 0, 0]], "output", names
    )
    assert ([life, low], other) == (
        pytest.approx([2 * LIFE, LIFE / 5], rel=1e-5),
        CellError("#VALUE!"),
    )
