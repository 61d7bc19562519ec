"""What a topic offers: its outputs, and the criteria that it adds to the verdict."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from numpy.typing import NDArray

from gearxl.core.arrays import Floats, Mask
from gearxl.rating.engine.checks import Check, Findings, Rating
from gearxl.reading.units import unit_header

Values = NDArray[Any]


@dataclass(frozen=True)
class Output:
    """Where its link `offered` finds that it does not apply, nothing else is said."""

    name: str
    label: str
    unit: str
    check: Check
    value: Callable[[Rating], Values]
    text: bool = False
    offered: Check | None = None

    @property
    def header(self) -> str:
        return unit_header(self.name, self.unit)


def _of_gear(value: Callable[[Rating], Values], gear: int, r: Rating) -> Values:
    return value(r)[gear]


def of_gears(
    stem: str,
    label: str,
    unit: str,
    check: Check | tuple[Check, ...],
    value: Callable[[Rating], Values],
    text: bool = False,
) -> Iterator[Output]:
    for gear in (0, 1):
        own = check[gear] if isinstance(check, tuple) else check
        name, title = f"{stem}{gear + 1}", f"{label} of gear {gear + 1}"
        yield Output(name, title, unit, own, partial(_of_gear, value, gear), text)


class Outlook(NamedTuple):
    """The hours that will probably pass until a gear is destroyed, and the ends of their range."""

    median: Floats
    low: Floats
    high: Floats

    @classmethod
    def around(cls, median: Floats, down: Floats | float, up: Floats | float) -> "Outlook":
        return cls(median, median / down, median * up)


@dataclass(frozen=True, eq=False)
class Criterion:
    """A margin is what the design can take over what is asked of it, so 1 or more passes.

    `applies` and `margins` have a row for each of `checks`: one, or one for each gear.
    Where a check fails, its margin is NaN or else an upper bound, which may still fail the design.
    `lives` are the hours that it leaves each gear. `estimates` finds what it rests on that was not
    measured, and `why` explains the failure of the given designs. Its `outlook` is what is expected
    with no safety factor; without one, failing it destroys nothing. `reservations` are what a pass
    does not promise.
    """

    name: str
    checks: tuple[Check, ...]
    applies: Callable[[Rating], Mask]
    margins: Callable[[Rating], Floats]
    estimates: Callable[[Rating], Findings] | None = None
    lives: Callable[[Rating], Floats] | None = None
    why: Callable[[Rating, Mask], Findings] | None = None
    outlook: Callable[[Rating], Outlook] | None = None
    reservations: Callable[[Rating, Mask], Findings] | None = None
    of_strength: bool = False
    when_standing: bool = False


@dataclass(frozen=True)
class Topic:
    title: str
    outputs: Sequence[Output]
    criteria: Sequence[Criterion] = ()
