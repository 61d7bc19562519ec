"""The hours that each criterion leaves a pair, under a steady load or a duty."""

from collections.abc import Callable

import numpy as np

from gearxl.core.arrays import Floats, Ints
from gearxl.rating.answers import margins
from gearxl.rating.answers.margins import NAMES
from gearxl.rating.engine.checks import Duty, Rating
from gearxl.rating.engine.topic import Criterion
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.labels import Texts
from gearxl.rating.topics.listing import CRITERIA

ENDLESS = 1e9  # hours: lives stop here, as below an endurance limit they would be infinite
WEAR = list(NAMES).index("wear")

# A criterion's hours, or None if it ends no life. Any axes may stand before (gear, design).
Lives = Callable[[Criterion, Rating], Floats | None]


def _steady(r: Rating, lives: Lives, numbers: list[int]) -> dict[int, Floats]:
    applying = margins.applying(r)
    return {
        number: np.where(applying[number], hours, np.inf)
        for number in numbers
        if np.count_nonzero(applying[number]) and (hours := lives(CRITERIA[number], r)) is not None
    }


def _under_duty(d: Designs, duty: Duty, lives: Lives, numbers: list[int]) -> dict[int, Floats]:
    """Each load uses up its share of the life that it would give alone, by Miner's rule."""
    (loads,) = np.nonzero(duty.share * duty.torque)
    design, load = np.arange(d.count).repeat(loads.size), np.tile(loads, d.count)
    under_each = d.part(design).varied(
        torque=d["torque"][design] * duty.torque[load],
        speed=d["speed"][design] * duty.speed[load],
        hours=1.0,  # a standing load lasts
    )
    damage: dict[int, Floats] = {}
    for rows, chunk in under_each.chunks():
        for number, hours in _steady(Rating(chunk), lives, numbers).items():
            total = damage.setdefault(number, np.zeros((*hours.shape[:-1], d.count)))
            np.add.at(total.T, design[rows], (duty.share[load[rows]] / hours).T)
    return {number: 1 / total for number, total in sorted(damage.items())}


def endings(r: Rating, lives: Lives, with_wear: bool) -> dict[int, Floats]:
    """By the criterion's number, for the gear that it ends first. Wear knows the duty itself."""
    others = [number for number in range(NAMES.size) if number != WEAR]
    each = _under_duty(r.designs, r.duty, lives, others) if r.duty else _steady(r, lives, others)
    each |= _steady(r, lives, [WEAR] * with_wear)
    return {number: np.fmin(hours[..., 0, :], hours[..., -1, :]) for number, hours in each.items()}


def first_of(each: dict[int, Floats], count: int) -> tuple[Floats, Ints]:
    """The least of those hours, and its criterion. Of equals, static strength is named."""
    hours, first = np.full(count, np.inf), np.zeros(count, dtype=np.intp)
    for number, own in sorted(each.items(), key=lambda item: NAMES[item[0]] != "static"):
        first[own < hours] = number
        np.fmin(hours, own, out=hours)
    return hours, first


def cause(hours: Floats, first: Ints) -> Texts:
    return np.where(hours < ENDLESS, NAMES[first], "none")
