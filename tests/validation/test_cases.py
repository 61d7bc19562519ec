import pandas as pd
import pytest

import gearxl
from tests.designs import DATA

PEER = [{"name": "peer steel", "kind": "metal", "modulus": 206000, "poisson": 0.3}]


def rows(name):
    return [row.dropna() for _, row in pd.read_csv(DATA / name).iterrows()]


def compare(row, tolerance, materials=None):
    expected = {name[9:]: value for name, value in row.items() if name.startswith("expected_")}
    result = gearxl.evaluate(row, expected, materials).iloc[0]
    for name, value in expected.items():
        assert result[name] == pytest.approx(value, rel=tolerance(name)), name


@pytest.mark.parametrize("row", rows("reference.csv"))
def test_reference(row):
    compare(row, lambda _: 2e-3 if row.get("method") == "block" else 1e-3)


@pytest.mark.parametrize("row", rows("gearpie.csv"))
def test_gearpie(row):
    compare(row, lambda name: 1e-3 if name == "pmax" else 1e-6, PEER)


@pytest.mark.parametrize("row", rows("awkward.csv"))
def test_awkward(row):
    result = gearxl.evaluate(row).iloc[0]
    assert result.status == row.expected_status
    assert pd.isna(result.life) == (result.status == "error")
    for words in row.get("expected_words", "").split("|"):
        assert words in result.message
