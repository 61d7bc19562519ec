"""What the mesh loses, either way round, and whether it locks."""

import numpy as np

from gearxl.core import vdi2736
from gearxl.core.arrays import Floats, Mask, either
from gearxl.rating.engine.checks import Check, Findings, Rating, check, errors_among, quantity
from gearxl.rating.engine.findings import where
from gearxl.rating.engine.notes import ESTIMATE, REMARK, WARNING
from gearxl.rating.engine.topic import Output, Topic
from gearxl.rating.inputs.labels import Texts
from gearxl.rating.pair import friction, mesh, service
from gearxl.rating.pair.friction import LOSS_FRICTION
from gearxl.rating.pair.kinds import listing as kinds
from gearxl.rating.pair.kinds.gearing import Gearing
from gearxl.rating.pair.mesh import MESH
from gearxl.reading.cells import NUM

LOCKING = ("no", "at rest", "running")


def _loss_factor(r: Rating, at: Floats) -> Floats:
    return kinds.offered(Gearing.loss_factor, r, mesh.geometry(r), at)


@quantity
def loss_factor(r: Rating) -> Floats:
    return _loss_factor(r, friction.loss_friction(r))


@quantity
def efficiency(r: Rating) -> Floats:
    return 1 - friction.loss_friction(r) * loss_factor(r)


def _start_efficiency(r: Rating) -> Floats:
    at_rest = friction.resting_friction(r)
    return 1 - at_rest * _loss_factor(r, at_rest)


def _back_efficiency(r: Rating, at: Floats) -> Floats:
    return kinds.offered(Gearing.back_efficiency, r, mesh.geometry(r), at)


@quantity
def back_efficiency(r: Rating) -> Floats:
    """While gear 2 drives."""
    return _back_efficiency(r, friction.loss_friction(r))


def _locking(r: Rating) -> Texts:
    holds = _back_efficiency(r, friction.resting_friction(r)) <= 0
    return np.array(LOCKING, dtype=object)[np.where(back_efficiency(r) <= 0, 2, holds)]


def loss_factor_range(r: Rating, among: Mask | bool = True) -> Findings:
    g = mesh.geometry(r)
    longer_part = np.maximum(*vdi2736.tip_contact_ratios(g))
    outside: Mask = (np.abs(g.contact_ratio - 1.5) > 0.5) | (longer_part > 1)
    outside &= ~service.slides(r) & among
    yield from where(outside, ESTIMATE, "loss factor")
    yield from where(
        outside,
        REMARK,
        "the loss factor holds for a contact ratio of 1 to 2 with at most 1 on either addendum; "
        "here efficiency, temperatures and mean wear are less sure",
    )


LOSS = Check(loss_factor_range, (MESH,))


@check(LOSS, LOSS_FRICTION)
def EFFICIENCY(r: Rating) -> Findings:
    return where(
        efficiency(r) <= 0,
        NUM,
        "the {gear} cannot drive, as a friction of {friction:.3g} locks these teeth; lubricate "
        "them, or change their angles",
        friction=friction.loss_friction(r),
    )


def unknown_where_it_slides(r: Rating) -> Findings:
    """There, friction decides what force the teeth have."""
    return errors_among(r, EFFICIENCY, service.slides(r))


def no_promise_of_locking(r: Rating, locks: Mask) -> Findings:
    return where(
        locks & either(service.polymer(r)),
        WARNING,
        "do not count on a plastic drive to lock: its friction falls with wear, heat and grease, "
        "and it creeps; hold the load with a brake",
    )


@check(EFFICIENCY)
def LOCKS(r: Rating) -> Findings:
    return no_promise_of_locking(r, back_efficiency(r) <= 0)


# fmt: off
TOPIC = Topic("Losses", [
    Output("loss_factor", "Loss factor", "", LOSS, loss_factor),
    Output("efficiency", "Efficiency", "", EFFICIENCY, efficiency),
    Output("start_efficiency", "Efficiency at the start", "", EFFICIENCY, _start_efficiency),
    Output("back_efficiency", "Efficiency while gear 2 drives", "", LOCKS, back_efficiency),
    Output("self_locking", "Self-locking", "", LOCKS, _locking, text=True),
])
# fmt: on
