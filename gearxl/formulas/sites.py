"""A formula in its place, and what became of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from gearxl.formulas.arrays import Array
from gearxl.formulas.cell_store import SheetCells
from gearxl.reading.cells import Cell, CellError
from gearxl.reading.grids import Value
from gearxl.xlsx.addresses import Area, Position, full_name
from gearxl.xlsx.book import Formula

_BLOCKED = CellError("#SPILL!", "other cells are in the way of its result")


class Reply(Protocol):
    """What an outside function gave."""

    @property
    def value(self) -> Value: ...

    @property
    def warnings(self) -> Sequence[str]: ...


class State(Enum):
    OPEN = auto()
    BEGUN = auto()  # its precedents are being calculated
    WAITING = auto()  # for a batch of outside calls
    CIRCULAR = auto()  # part of a loop, or dependent on one
    STUCK = auto()
    DONE = auto()


@dataclass(eq=False, slots=True)
class Site:
    """`stuck` is why it cannot be calculated. `volatile` names a function such as NOW in it."""

    home: SheetCells
    position: Position
    formula: Formula
    state: State = State.OPEN
    result: Cell | Array = None
    stuck: str = ""
    blocked: bool = False
    volatile: str = ""
    warnings: tuple[str, ...] = ()
    answers: tuple[Reply, ...] = ()

    @property
    def area(self) -> Area:
        return self.formula.extent or Area(*self.position, *self.position)

    @property
    def address(self) -> str:
        return full_name(self.home.sheet.name, self.position)

    def cells(self) -> Iterator[tuple[Position, Cell]]:
        result = _BLOCKED if self.blocked else self.result
        top, left = self.position
        extent = self.formula.extent
        for row, column in extent.positions() if extent else (self.position,):
            cell = (
                result.stretched(row - top, column - left) if isinstance(result, Array) else result
            )
            yield (row, column), 0.0 if cell is None else cell

    def stored(self) -> Array:
        values = self.home.sheet.values
        return Array(*self.area.shape, list(map(values.get, self.area.positions())))
