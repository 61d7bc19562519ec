"""A new kind of gearing is one class, and no topic changes."""

from dataclasses import replace

import numpy as np
import pytest

import gearxl
from gearxl.rating.pair.kinds import listing
from gearxl.rating.pair.kinds.gearing import Gearing, Lack
from tests.designs import PAIR, one


class Doubled(Gearing):
    """Rated as a pair of twice the teeth, as a bevel is by its virtual pair."""

    lacks = (Lack({"deflection"}, "no"),)

    def selects(self, r):
        return r.designs["z1"] == 21

    def layout(self, r):
        plain = super().layout(r)
        return replace(plain, teeth=2 * plain.teeth)

    def leverage(self, r):
        return np.full(r.designs.count, 2.0)


def test_the_topics_rate_what_a_kind_offers(monkeypatch):
    outputs = "pmax,root_stress2,flank_stress,efficiency,force,life,deflection_check"
    virtual, plain = one(outputs, z1=42, z2=120, torque=8, speed=350), one(outputs)
    monkeypatch.setattr(listing, "GEARINGS", [*listing.GEARINGS, Doubled()])
    table = gearxl.evaluate(PAIR | {"z1": [21, 20]}, outputs)
    same = outputs.split(",")[:5]
    assert list(table.loc[0, same]) == pytest.approx(list(virtual[same]))
    assert table.life[0] == pytest.approx(virtual.life / 2)  # half as many teeth share the work
    assert list(table.deflection_check) == ["does not apply", "passed"]
    assert list(table.loc[1]) == list(plain)
