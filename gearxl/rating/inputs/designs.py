"""Columns of typed cells, read into arrays."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask, given_or
from gearxl.materials.library import Library
from gearxl.rating.inputs.fields import INPUTS, LOADS
from gearxl.rating.inputs.labels import Labels
from gearxl.reading.blocks import Column
from gearxl.reading.cells import GearError
from gearxl.reading.fields import Field
from gearxl.reading.units import OURS

GEARS = ("pinion", "wheel")
# No inputs: what a stage or a train adds to one of its meshes. They are a gear's number of mates,
# their mean load over this one's, and its and the housing's heat over that of this one mesh.
STAGE_FACTORS = {"mates1", "mates2", "mean_load1", "mean_load2", "heating1", "heating2", "all_heat"}
STAGE_FACTORS |= {"own_distance"}  # 0 where the stage, and not the user, gave the centre distance
_UNIT_OF, _FOREIGN, _IN_TABLE = "unit of ", "passed over: ", "in a table: "
_STAND_INS = {f.name: float(f.default or 0) for f in INPUTS.fields.values() if f.keeps_blank}
_CHUNK = 30_720  # designs at once: fewer wait for the interpreter, and more for memory


@dataclass(frozen=True)
class Reading:
    """A column as numbers: choices and materials by their number, blanks as the default or NaN.

    `fault` numbers each cell's entry in `faults`, and is -1 for a good cell.
    """

    values: Floats
    index: Ints | None = None
    fault: Ints | None = None
    faults: tuple[GearError, ...] = ()

    def part(self, rows: slice | Ints) -> "Reading":
        if self.index is not None:
            return replace(self, index=self.index[rows])
        if self.values.size == 1:
            return self
        fault = None if self.fault is None else self.fault[rows]
        return Reading(self.values[rows], None, fault, self.faults)

    def spread(self, of_cells: Floats | Ints, count: int) -> Floats:
        if self.index is not None:
            of_cells = of_cells.take(self.index)
        return of_cells if of_cells.size == count else of_cells.repeat(count)  # type: ignore[return-value]


def _default(field: Field) -> float:
    if field.keeps_blank:
        return np.nan
    if isinstance(field.default, str):
        return field.choices.index(field.default)
    return -1 if field.text else np.nan if field.default is None else field.default


def read_cell(field: Field, column: Column, cell: object, library: Library) -> float:
    if field.text:
        return library.number(cell, field.name)
    if field.choices:
        choice = field.choice(cell)
        return _default(field) if choice is None else field.choices.index(choice)
    value = field.number(cell, column.unit, column.mark)
    return value if value == value else _default(field)


def _read_column(field: Field, column: Column, library: Library) -> Reading:
    cells = column.cells
    if isinstance(cells, list) and len(cells) == 1:
        try:
            return Reading(np.array([read_cell(field, column, cells[0], library)], dtype=float))
        except GearError:
            pass  # the general way below records the fault
    many = field.numeric and len(cells) > 16 and not isinstance(cells, np.ndarray)
    if many and all(cell is None or type(cell) is float for cell in cells):
        cells = np.array(cells, dtype=float)
    if not (isinstance(cells, np.ndarray) and field.numeric):
        cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
        values, fault, faults = _read_cells(field, column, cells, library)
        return Reading(values, column.index, fault, faults)
    if column.unit == OURS and field.takes_all(cells):
        return Reading(cells, column.index)
    values = cells * float(column.unit.scale) + column.unit.offset
    with np.errstate(invalid="ignore"):
        doubtful = np.flatnonzero(~field.in_range(values))
    blank = np.isnan(values[doubtful])
    values[doubtful[blank]] = _default(field)
    doubtful = doubtful[~blank]
    if not doubtful.size:
        return Reading(values, column.index)
    typed = cells[doubtful].astype(float).tolist()
    values[doubtful], found, faults = _read_cells(field, column, typed, library)
    fault = np.full(values.size, -1)
    fault[doubtful] = -1 if found is None else found
    return Reading(values, column.index, fault, faults)


def _read_cells(
    field: Field, column: Column, cells: Sequence[object], library: Library
) -> tuple[Floats, Ints | None, tuple[GearError, ...]]:
    """Cell by cell, and each distinct cell once."""
    faults: list[GearError] = []
    seen: dict[object, tuple[float, int]] = {}
    read = []
    for cell in cells:
        identity = cell if type(cell) in (str, float) else (type(cell), repr(cell))
        if identity not in seen:
            meter.count_each(1, 25)
            try:
                seen[identity] = read_cell(field, column, cell, library), -1
            except GearError as error:
                meter.count_each(1, 100)
                seen[identity] = -1 if field.text else np.nan, len(faults)
                faults.append(error.with_traceback(None))
        read.append(seen[identity])
    values = np.array([value for value, _ in read], dtype=float)
    return values, np.array([fault for _, fault in read]) if faults else None, tuple(faults)


def _with_a_unit(column: Column) -> Reading | None:
    if column.unit is not OURS:
        return Reading(np.ones(1))
    if isinstance(column.cells, np.ndarray) or str not in map(type, column.cells):
        return None
    typed = [isinstance(c, str) and not c.rstrip(" .")[-1:].isdigit() for c in column.cells]
    return Reading(np.array(typed, dtype=float), column.index)


@lru_cache(maxsize=256)
def _constant(name: str, count: int) -> Floats:
    value = 1 if name in STAGE_FACTORS else _default(INPUTS[name])
    return _filled(value, count)


def _filled(value: float, count: int) -> Floats:
    return _stock(value, 1 << count.bit_length())[:count]


@lru_cache(maxsize=128)
def _stock(value: float, size: int) -> Floats:
    values = np.full(size, value, dtype=float)
    values.flags.writeable = False
    return values


class Designs:
    """`count` designs. `designs["torque"]` has a number for each."""

    def __init__(self, readings: Mapping[str, Reading], count: int, library: Library) -> None:
        self.readings, self.count, self.library = readings, count, library
        self._arrays: dict[str, Floats] = {}
        self._properties: dict[object, NDArray[Any]] = {}
        self._materials: Ints | None = None

    @classmethod
    def read(
        cls, columns: Mapping[str, Column], count: int, library: Library, of_a_file: bool = False
    ) -> "Designs":
        foreign = [name for name, column in columns.items() if column.is_foreign(INPUTS[name])]
        columns = {name: column for name, column in columns.items() if name not in foreign}
        named = (columns[gear].cells for gear in GEARS if gear in columns)
        library = library.knowing(cell for cells in named for cell in cells)
        readings = {
            name: _read_column(INPUTS[name], column, library) for name, column in columns.items()
        }
        readings |= {_FOREIGN + name: Reading(np.ones(1)) for name in foreign}
        for name, column in columns.items():
            if (column.in_table or of_a_file) and INPUTS[name].unclaimed:
                readings[_IN_TABLE + name] = Reading(np.ones(1))
            if INPUTS[name].numeric and (typed := _with_a_unit(column)) is not None:
                readings[_UNIT_OF + name] = typed
        return cls(readings, count, library)

    def __getitem__(self, name: str) -> Floats:
        values = self._arrays.get(name)
        if values is None:
            values = self.as_typed(name)
            if name in _STAND_INS:
                values = given_or(values, _filled(_STAND_INS[name], self.count))
            self._arrays[name] = values
        return values

    def as_typed(self, name: str) -> Floats:
        """NaN for a blank, if the input `keeps_blank`."""
        reading = self.readings.get(name)
        if reading is None:
            return _constant(name, self.count)
        # A table's own column may be of whole numbers, or hold -0.
        return reading.spread(reading.values + 0.0, self.count)

    def __contains__(self, name: str) -> bool:
        return name in self.readings

    def pair(self, stem: str) -> Floats:
        first, second = stem + "1", stem + "2"
        if first in self.readings or second in self.readings:
            return np.array([self[first], self[second]])
        return _constant(first, 2 * self.count).reshape(2, self.count)

    @property
    def passed_over(self) -> list[str]:
        """The inputs whose names head a table's own columns."""
        return [name.removeprefix(_FOREIGN) for name in self.readings if name.startswith(_FOREIGN)]

    def maybe_a_tables_own(self, name: str) -> bool:
        """Its column may be older than the input of that name."""
        return _IN_TABLE + name in self.readings

    def given(self, name: str) -> Mask:
        """Where it is neither blank nor at its default, which a template holds from the start."""
        return ~np.isnan(self.as_typed(name)) & (self[name] != _constant(name, 1))

    def has_unit(self, *names: str) -> Mask:
        """Where one of these inputs came with its unit, in its cell or its header."""
        stated = np.zeros(self.count, dtype=bool)
        for name in names:
            if _UNIT_OF + name in self.readings:
                stated |= self[_UNIT_OF + name] > 0
        return stated

    @property
    def inch(self) -> Mask | None:
        """The designs whose messages are in inch units, if any may be."""
        return self.chose("message_units", "inch") if "message_units" in self else None

    @property
    def first_in_inch(self) -> bool:
        return bool(self.chose("message_units", "inch")[0])

    def chose(self, name: str, choice: str) -> Mask:
        if name not in self.readings:
            return np.full(self.count, INPUTS[name].default == choice)
        return self[name] == INPUTS[name].choices.index(choice)

    @property
    def materials(self) -> Ints:
        if self._materials is None:
            self._materials = np.array([self[gear] for gear in GEARS], dtype=np.intp)
        return self._materials

    def material(self, name: str) -> Floats:
        """A property of each gear's material."""
        values = self._properties.get(name)
        if values is None:
            values = self._properties[name] = self.library.values[name].take(self.materials)
        return values

    def estimated(self, name: str) -> Mask:
        """Where that property is assumed, or taken from a base material."""
        return self.library.estimated[name].take(self.materials)

    def material_is(self, name: str, choice: str) -> Mask:
        return self.library.is_(name, choice).take(self.materials)

    def material_fact(self, fact: Callable[[Library], NDArray[Any]]) -> NDArray[Any]:
        """`fact` is worked out for each of the library's materials, not for each design."""
        values = self._properties.get(fact)
        if values is None:
            values = self._properties[fact] = self.library.derived(fact).take(self.materials)
        return values

    def material_name(self, gear: int) -> Labels[str]:
        return Labels(self.materials[gear], self.library.names)

    def varied(self, count: int | None = None, **values: Floats | float | str | None) -> "Designs":
        """These designs with inputs replaced, unchecked. One design can be spread over `count`."""
        count = self.count if count is None else count
        readings = {
            name: reading if count == self.count else reading.part(np.zeros(count, dtype=np.intp))
            for name, reading in self.readings.items()
        }
        for name, value in values.items():
            if value is None:
                readings.pop(name, None)
            else:
                number = INPUTS[name].choices.index(value) if isinstance(value, str) else value
                readings[name] = Reading(np.array(number, dtype=float).ravel())
        return Designs(readings, count, self.library)

    def under(self, torque: Floats | float, count: int | None = None) -> "Designs":
        """With this torque, however the load was given."""
        return self.varied(count, **dict.fromkeys(LOADS) | {"torque": torque})

    def on_trial(self, torque: Floats | float) -> "Designs":
        """Under a torque that nobody typed, and whose unit is so beyond question."""
        return self.under(torque).varied(None, **{_UNIT_OF + "torque": 1.0})

    def part(self, rows: slice | Ints) -> "Designs":
        count = len(range(self.count)[rows]) if isinstance(rows, slice) else rows.size
        if isinstance(rows, slice) and count == self.count:
            return self
        readings = {name: reading.part(rows) for name, reading in self.readings.items()}
        return Designs(readings, count, self.library)

    def slices(self, scale: float = 1) -> list[slice]:
        size = max(int(_CHUNK * scale), 1)
        return [slice(first, first + size) for first in range(0, self.count, size)]

    def chunks(self) -> Iterator[tuple[slice, "Designs"]]:
        return ((rows, self.part(rows)) for rows in self.slices())
