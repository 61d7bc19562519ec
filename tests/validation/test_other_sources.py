"""Other programs' worked examples."""

import numpy as np
import pytest

import gearxl
from workbooks.generate.worked_examples import ANGLED, comparisons


def test_worked_examples_agree_to_their_digits_or_half_a_percent():
    assert len(comparisons()) > 100
    off = [c for c in comparisons() if not (c.to_its_digits or abs(c.difference) < 0.005)]
    assert [(c.output, bool(c.note)) for c in off] == [("flank_stress", True)] * 3
    for figure, helix in zip(off, (10, 10, 15.8), strict=True):
        as_iso = figure.computed / np.cos(np.radians(helix))
        assert as_iso == pytest.approx(float(figure.published), rel=1e-3)


def test_worms_and_bevels_agree_but_for_one_contact_ratio_and_its_pressure():
    assert len(comparisons(ANGLED)) > 40
    off = [c for c in comparisons(ANGLED) if not (c.to_its_digits or abs(c.difference) < 0.005)]
    assert [(c.case[-2:], c.output) for c in off] == [
        ("A1", "contact_ratio"),
        ("A1", "flank_stress"),
    ]


@pytest.mark.parametrize(
    ("ring", "involute", "trochoid", "trimming"),
    [
        (60, 21, 51, 43),
        (80, 20, 72, 64),
        (120, 19, 112, 104),
        (160, 19, 152, 144),
        (200, 18, 192, 184),
    ],
)
def test_khks_limits_for_the_pinion_in_a_ring(ring, involute, trochoid, trimming):
    teeth = np.arange(12, ring)
    design = {"z1": teeth, "z2": -ring, "module": 1, "face_width": 10, "tip_rounding": 0}
    said = gearxl.evaluate(design, "contact_ratio").message
    free = teeth[~said.str.contains("(?:involute|trochoid) interference")]
    assert (free.min(), free.max()) == (involute, trochoid)
    assert teeth[said.str.contains("trimming")].min() == trimming + 1
