import pytest

from workbooks.generate.metal_examples import comparisons


@pytest.mark.parametrize("each", comparisons(), ids=lambda each: f"{each.case}: {each.quantity}")
def test_a_published_figure_is_met(each):
    assert each.ours == pytest.approx(each.published, abs=each.tolerance)


def test_every_figure_has_its_source():
    assert len(comparisons()) > 100
    assert all(each.source for each in comparisons())
