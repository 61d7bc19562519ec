"""Calculating formulas in the order in which they need each other, and round in circles."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from gearxl.formulas import effort
from gearxl.formulas.arrays import Array
from gearxl.formulas.cell_store import Unknown
from gearxl.formulas.outside import Outside, Waiting
from gearxl.formulas.sites import Site, State
from gearxl.formulas.syntax import MAX_NESTING, Incalculable
from gearxl.reading.cells import Cell

_SETTLED = 1e-13  # a share of the value: a further pass would change nothing
_AT_REST = 1e-3  # the most, as a share, by which a stored loop may still be moving
_Move = tuple[Site, float, float]


class Schedule:
    """`work` gives a formula's result, or raises Unknown for the cells that it needs first."""

    def __init__(self, sites: list[Site], work: Callable[[Site], Any], calls: Outside) -> None:
        self.sites, self._work, self._calls = sites, work, calls
        self.finished: list[Site] = []
        self._owners = {(s.home, position): s for s in sites for position in s.area.positions()}
        self._iterating = False
        self._turning: dict[Site, None] = {}  # where a loop reads its own earlier value
        self._looped: dict[Site, None] = {}
        self._loops: list[list[Site]] = []  # what the last pass calculated, loop by loop

    def calculate(self, wanted: Iterable[Site]) -> None:
        open_sites = list(wanted)
        while open_sites:
            for site in open_sites:
                self.demand(site)
            open_sites = [site for site in self.sites if site.state is State.WAITING]
            if open_sites:
                self._calls.settle()
            for site in open_sites:
                site.state = State.OPEN

    def reopen(self, sites: Iterable[Site]) -> None:
        """Their last values stay, for a loop to start from."""
        for site in sites:
            site.state, site.stuck = State.OPEN, ""
            for position, cell in site.cells():
                site.home.put(position, cell, known=False)

    def owner(self, unknown: Unknown) -> list[Site]:
        return list(dict.fromkeys(self._owners[unknown.sheet, p] for p in unknown.positions))

    def demand(self, wanted: Site) -> None:
        """With a stack of our own: a chain of precedents may be a million long."""
        stack = [wanted]
        begun: dict[Site, int] = {}
        while stack:
            site = stack[-1]
            if site.state not in (State.OPEN, State.BEGUN):
                stack.pop()
                continue
            begun.setdefault(site, len(self.finished))
            site.state, site.warnings, site.answers = State.BEGUN, (), ()
            try:
                site.result = self._work(site)
            except Unknown as unknown:
                stack += reversed(self._first_needed(site, self.owner(unknown)))
            except Waiting:
                site.state = State.WAITING
            except Incalculable as why:
                site.state, site.stuck = State.STUCK, str(why)
            except RecursionError:
                site.state = State.STUCK
                site.stuck = f"its names or calls are nested past the limit of {MAX_NESTING} levels"
            else:
                self._publish(site)
                site.state = State.DONE
                self.finished.append(site)
                if site in self._turning:
                    self._looped |= dict.fromkeys(self.finished[begun[site] :])

    def _first_needed(self, site: Site, needed: list[Site]) -> list[Site]:
        """Those still to be calculated. If there are none, the site shares the others' fate."""
        by_state = {other.state: other for other in reversed(needed)}
        if source := by_state.get(State.STUCK):
            site.state, site.stuck = State.STUCK, f"it depends on {source.address}"
        elif State.OPEN in by_state:
            return [other for other in needed if other.state is State.OPEN]
        elif self._iterating:
            for other in needed:
                self._turning[other] = None
                self._publish(other)
        else:
            site.state = State.WAITING if State.WAITING in by_state else State.CIRCULAR
        return []

    def _publish(self, site: Site) -> None:
        for position, cell in site.cells():
            site.home.put(position, cell)

    def iterate(self, passes: int, change: float, keep_resting: bool) -> None:
        """From the stored values, as Excel does, but on until nothing moves or the passes end.

        Excel stops once a pass moves nothing by `change`. With `keep_resting`, loops that are
        stored in that state stay as they are.
        """
        circular = [site for site in self.sites if site.state is State.CIRCULAR]
        self._iterating, self._calls.batching = True, False
        for site in circular:
            site.result = site.stored()
        moves: list[_Move] = []
        try:
            for number in range(passes if circular else 0):
                moves = self._sweep(list(self._looped) if number else circular)
                resting = all(move < change and share < _AT_REST for _, move, share in moves)
                if number == 0 and keep_resting and resting and self._stored_near(change):
                    for site in self._looped:
                        site.result = site.stored()
                        self._publish(site)
                    break
                if all(share < _SETTLED for _, _, share in moves):
                    break
        except Incalculable as why:
            for site in self._looped:
                self.reopen([site])
                site.state, site.stuck = State.STUCK, str(why)
        self._name_unsettled({site for site, move, _ in moves if move >= change}, passes)
        for site in [site for site in self._turning if site.state is State.STUCK]:
            self.reopen(other for other in self._looped if other.state is State.DONE)
            for position, cell in site.cells():
                site.home.put(position, cell, known=False)
            self._looped.clear()
        following = [s for s in circular if s not in self._looped and s.state is not State.STUCK]
        self.reopen(following)
        self.calculate(following)

    def _name_unsettled(self, moving: set[Site], passes: int) -> None:
        """Every cell of such a loop is in doubt, also one that stood still in the last pass."""
        for calculated in self._loops:
            if not moving.isdisjoint(calculated):
                loop = [site for site in calculated if site in self._looped]
                loop.sort(key=lambda site: (site.home.sheet.name, site.position))
                names = ", ".join(site.address for site in loop)
                words = f"the circular reference of {names} has not settled after {passes} passes"
                for site in loop:
                    site.warnings += (words,)

    def _stored_near(self, change: float) -> bool:
        """Whether every cell of the loops is stored with about the value that it now has."""
        moves = (
            _move(site.home.sheet.values.get(position), cell)
            for site in self._looped
            for position, cell in site.cells()
        )
        return all(move < change or share < _AT_REST for move, share in moves)

    def _sweep(self, sites: list[Site]) -> list[_Move]:
        """How far each cell of the loops has moved: in itself, and as a share of its value."""
        effort.spend(100 * len(sites))
        before = {site: dict(site.cells()) for site in sites}
        self.reopen(site for site in sites if site.state is not State.STUCK)
        self._loops = []
        for site in sorted(sites, key=lambda site: site not in self._turning):
            start = len(self.finished)
            self.demand(site)
            self._loops.append(self.finished[start:])
        return [
            (site, *_move(before[site][position], cell))
            for site in self._turning
            if site in before
            for position, cell in site.cells()
        ]


def _move(old: Cell | Array, new: Cell) -> tuple[float, float]:
    if old == new:
        return 0.0, 0.0
    if isinstance(old, float) and isinstance(new, float):
        return abs(new - old), abs(new - old) / max(abs(new), abs(old))
    return math.inf, math.inf
