"""A worksheet call's arguments: required ones first, then "name", value pairs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from gearxl.materials.library import Library, built_in, library_with
from gearxl.rating.inputs.designs import GEARS, Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.topics.loaded.unworn import refuse_too_many
from gearxl.reading.blocks import Column
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import (
    VALUE,
    Cell,
    CellError,
    GearError,
    is_blank,
    quoted,
    refuse_error,
)
from gearxl.reading.fields import Field
from gearxl.reading.grids import (
    TOO_SHORT,
    Shape,
    Value,
    as_grid,
    broadcast,
    flat,
    shape_of,
    spread_index,
)
from gearxl.reading.headers import Vocabulary
from gearxl.reading.labelled_values import read_design_range
from gearxl.reading.names import key, listed
from gearxl.reading.units import converter, usual_spellings

MATERIALS = Field("materials", "Material table", text=True)
CURVES = Field("curves", "Curve table", text=True)
UNIT = Field(
    "unit",
    "Unit of the result",
    text=True,
    blank="the output's own",
    help='Such as "psi" or "lbf·in".',
)
EXPLAIN = Field("explain", "Explain", text=True)


class Answer:
    """A cell shows no warnings, so they may come as a function, to be worked out if wanted."""

    def __init__(
        self, value: Value, warnings: Sequence[str] | Callable[[], Sequence[str]] = ()
    ) -> None:
        self.value, self._warnings = value, warnings

    @property
    def warnings(self) -> Sequence[str]:
        if callable(self._warnings):
            self._warnings = self._warnings()
        return self._warnings

    def settled(self) -> "Answer":
        """For keeping: it holds on to no working."""
        return Answer(self.value, self.warnings)


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool = False


@dataclass(frozen=True)
class Function:
    """`options` are its own inputs. `choices` are pair names that a design range cannot hold.

    `per_design` says that any value may be a range.
    """

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    run: Callable[["Call"], Answer]
    example: str
    options: tuple[Field, ...] = ()
    choices: tuple[Field, ...] = ()
    takes_inputs: bool = True
    per_design: bool = False
    notes: str = ""

    @cached_property
    def design_names(self) -> Vocabulary:
        inputs = INPUTS.fields.values() if self.takes_inputs else ()
        return Vocabulary([*inputs, *self.options], "input", INPUTS.others)

    @cached_property
    def pair_names(self) -> Vocabulary:
        own = [*self.design_names.fields.values(), *self.choices]
        return Vocabulary([*own, MATERIALS, CURVES, EXPLAIN], "input")

    def positional(self, values: Sequence[Value]) -> int:
        """How many of the values are not pairs."""
        for count, (argument, value) in enumerate(zip(self.arguments, values, strict=False)):
            if argument.optional and self.pair_names.find(value):
                return count
        return min(len(self.arguments), len(values))


def is_true(value: object, name: str) -> bool:
    refuse_error(value, name)
    typed = key(value) if isinstance(value, str) else value
    if typed in (1, "true", "yes", "1"):
        return True
    if typed in (0, None, "", "false", "no", "0"):
        return False
    raise GearError(f"{name} takes TRUE or FALSE")


@dataclass
class Call:
    """`given` holds the named values in order, a later one in place of an earlier."""

    function: Function
    positional: dict[str, Value] = field(default_factory=dict)
    given: dict[str, tuple[Column, Shape]] = field(default_factory=dict)
    library: Library = field(default_factory=built_in)
    curves: Value = None

    @classmethod
    def parse(cls, function: Function, values: Sequence[Value]) -> "Call":
        call, count = cls(function), function.positional(values)
        if count < len(function.arguments) and not function.arguments[count].optional:
            names = ", ".join(argument.name for argument in function.arguments)
            raise GearError(
                f"{function.arguments[count].name} is missing; {function.name} takes {names}"
            )
        for argument, value in zip(function.arguments[:count], values, strict=False):
            call.positional[argument.name] = value
            if argument.name == "design":
                call._add_design(value)
            elif function.takes_inputs and argument.name in INPUTS.fields and not is_blank(value):
                call.given[argument.name] = Column(flat(value)), shape_of(value)
        for position in range(count, len(values), 2):
            call._add_pair(*values[position : position + 2])
        if not is_blank(call.curves):
            call.library = call.library.with_curves(as_grid(call.curves))
        call.learn_hardnesses()
        return call

    def learn_hardnesses(self) -> None:
        """Before any material is numbered, since new rows move the numbers."""
        named = [self.given[name][0].cells for name in (*GEARS, "ring") if name in self.given]
        cells = [
            cell for column in (*named, flat(self.positional.get("material"))) for cell in column
        ]
        parts = [part for cell in cells if isinstance(cell, str) for part in re.split("[,;]", cell)]
        self.library = self.library.knowing([*cells, *parts])

    def _add_design(self, value: Value) -> None:
        refuse_error(value, "design")
        if not is_blank(value):
            columns, count = read_design_range(as_grid(value), self.function.design_names)
            self.given |= {name: (column, (count, 1)) for name, column in columns.items()}

    def _add_pair(self, name: Value, *values: Value) -> None:
        if is_blank(name) and all(map(is_blank, values)):
            return
        refuse_error(name, "an input's name")
        if not isinstance(name, str):
            found = "a range" if isinstance(name, list) else quoted(name or 0.0)
            raise GearError(
                f'{found} stands where a name should; further inputs come in pairs, as in "x1", 0.1'
            )
        heading = self.function.pair_names.require(name)
        if not values:
            raise GearError(
                f'{quoted(name)} has no value after it; inputs come in pairs: "x1", 0.1'
            )
        (value,) = values
        if heading.field is MATERIALS:
            refuse_error(value, "materials")
            self.library = built_in() if is_blank(value) else library_with(as_grid(value))
        elif heading.field is CURVES:
            refuse_error(value, "curves")
            self.curves = value
        elif heading.field is not EXPLAIN:
            self.given[heading.field.name] = Column(flat(value), heading.unit), shape_of(value)

    def _inputs(self) -> dict[str, tuple[Column, Shape]]:
        return {name: given for name, given in self.given.items() if name in INPUTS.fields}

    @property
    def columns(self) -> dict[str, Column]:
        return {name: column for name, (column, _) in self._inputs().items()}

    def designs(self) -> tuple[Designs, Shape]:
        """The inputs, broadcast against each other."""
        inputs = self._inputs()
        shape = broadcast(own for _, own in inputs.values())
        columns = {
            name: column
            if own in (shape, (1, 1)) or column.is_foreign(INPUTS[name])
            else replace(column, cells=[*column.cells, TOO_SHORT], index=spread_index(own, shape))
            for name, (column, own) in inputs.items()
        }
        designs = Designs.read(columns, shape[0] * shape[1], self.library)
        refuse_too_many(designs)
        return designs, shape

    def design(self) -> Designs:
        designs, _ = self.designs()
        if designs.count != 1:
            raise GearError(
                f"{self.function.name} takes one design, and this is {designs.count}; "
                "give single values, or use GEAR_RESULT"
            )
        return designs

    def single(self, name: str) -> Column:
        """A positional argument or an option that takes one value."""
        if name in self.positional:
            column = Column(flat(self.positional[name]))
        else:
            column = self.given[name][0] if name in self.given else Column([None])
        if len(column.cells) != 1:
            raise GearError(f"{name} takes one value, not a range; give one")
        return column

    def number(self, option: Field) -> float:
        value = self.single(option.name).number(option)
        return float(option.default) if value != value and option.default is not None else value

    def required(self, option: Field) -> float:
        value = self.number(option)
        if value != value:
            raise GearError(f"{option.name} is blank; give the {option.label.lower()}")
        return value

    def text(self, option: Field) -> str:
        (cell,) = self.single(option.name).cells
        refuse_error(cell, option.name)
        return "" if is_blank(cell) else text_of(cell)

    def in_unit(self, cells: list[Cell], name: str, unit: str) -> list[Cell]:
        """An output's values in the unit that the call asks for."""
        wanted = self.text(UNIT) if UNIT.name in self.given else ""
        if not wanted:
            return cells
        convert = converter(unit, wanted)
        if convert is None:
            usual = usual_spellings(unit)
            mend = f"use {listed(usual)}" if usual else "it has none"
            return [CellError(VALUE, f"{quoted(wanted)} is not a unit of {name}; {mend}")] * len(
                cells
            )
        return [convert(cell) if isinstance(cell, float) else cell for cell in cells]

    def choice(self, option: Field) -> str:
        choice = option.choice(self.single(option.name).cells[0])
        choice = choice or option.default if isinstance(option.default, str) else choice
        if choice is None:
            raise GearError(f"{option.name} is blank; use {option.allowed}")
        return choice
