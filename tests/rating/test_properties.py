import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearxl
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from tests.designs import PAIR, random_designs


@pytest.fixture(params=[("simplified", "pairs"), ("simplified", "lines"), ("block", "lines")])
def designs(request):
    method, model = request.param
    return random_designs(150, 11, method=method, load_model=model)


def results(designs):
    table = gearxl.evaluate(designs)
    assert table.life.notna().mean() > 0.5
    return table


def test_swapping_the_driver_changes_nothing(designs):
    u = designs.z2 / designs.z1
    names = {"z1": "z2", "x1": "x2", "pinion": "wheel"}
    swapped = designs.rename(columns=names | {new: old for old, new in names.items()})
    other = results(swapped.assign(torque=designs.torque * u, speed=designs.speed / u))
    np.testing.assert_allclose(
        other[["pmax", "life"]], results(designs)[["pmax", "life"]], rtol=1e-6
    )


def test_pressure_goes_with_the_root_of_torque(designs):
    heavier = results(designs.assign(torque=designs.torque * 2.25))
    np.testing.assert_allclose(heavier.pmax, 1.5 * results(designs).pmax, rtol=1e-12)


def test_a_scaled_pair_behaves_alike(designs):
    larger = designs.assign(
        module=designs.module * 3, face_width=designs.face_width * 3, torque=designs.torque * 27
    )
    np.testing.assert_allclose(
        results(larger)[["pmax", "life"]], results(designs)[["pmax", "life"]], rtol=1e-6
    )


def test_an_array_equals_its_single_calls(designs):
    mixed = designs[:40].assign(hours=3000, method=["block", "simplified"] * 20)
    together = gearxl.evaluate(mixed, "pmax,life,wear,life_angle,margin")
    alone = pd.concat(
        gearxl.evaluate(mixed.loc[[row]], together.columns[:-2]) for row in mixed.index
    )
    pd.testing.assert_frame_equal(alone, together, rtol=1e-12)


def test_chunks_do_not_show():
    many = random_designs(20_000, 5)
    pd.testing.assert_frame_equal(gearxl.evaluate(many)[16_000:], gearxl.evaluate(many[16_000:]))


def wild(field):
    if field.choices:
        return st.sampled_from(field.choices)
    if field.text:
        return st.sampled_from(["PA6", "POM", "PA66", "40Kh", "Steel 45", None])
    inside = st.floats(field.low, field.high)
    return st.one_of(
        inside, inside.map(round), st.floats(), st.sampled_from([field.low, field.high, None])
    )


CHANGE = st.one_of(
    st.tuples(st.just(name), wild(field))
    for name, field in INPUTS.fields.items()
    if name != "block_hours"
)


@given(st.lists(st.lists(CHANGE, max_size=5), min_size=8, max_size=8))
def test_no_nan_infinity_or_negative_life_without_an_error(changes):
    table = pd.DataFrame([PAIR | {"hours": 1000} | dict(change) for change in changes])
    together = gearxl.evaluate(table, OUTPUTS)
    assert not np.isinf(together.select_dtypes(float)).any(axis=None)
    for name in ("pmax", "life", "wear", "margin"):
        result = gearxl.evaluate(table, name)
        failed = result.status == "error"
        assert (result[name].isna() == failed).all()
        assert (result[name][~failed] >= 0).all()
        assert (result.message[failed] != "").all()
        assert "nan" not in " ".join(result.message).split()
