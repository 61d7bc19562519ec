"""Values put into a workbook from outside: `--set NAME=VALUE`, or a row of a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gearxl.formulas.coercion import LONGEST_TEXT, storable
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs import notation
from gearxl.rating.inputs.fields import ALTERNATIVES, INPUTS
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import Cell, GearError, is_blank, quoted
from gearxl.reading.fields import Field
from gearxl.reading.headers import Heading
from gearxl.reading.names import key, suggestion
from gearxl.reading.numbers import Ambiguous, Mark, decimal_mark, split_number
from gearxl.reading.units import OURS, Unit, find_unit, is_unit
from gearxl.xlsx.addresses import Position, full_name, sheet_prefix
from gearxl.xlsx.book import Book, Sheet
from gearxl.xlsx.names import plain_area

Place = tuple[Sheet, Position]
EXAMPLE_FACTOR = "example_factor"  # names the application_factor that a template came with
_ALWAYS_TEXT = ("project", "customer", "partnumber", "revision")  # revision 1.10 is not 1.1


@dataclass(frozen=True)
class Setting:
    name: str
    value: object
    mark: Mark = ""


def parse_settings(flags: Sequence[str]) -> list[Setting]:
    pairs = []
    for flag in flags:
        found = re.fullmatch(r"((?:'(?:[^']|'')*'!)?[^=]+)=(.*)", flag, re.DOTALL)
        if not found:
            raise GearError(f"--set {quoted(flag)} has no value; write NAME=VALUE, as in torque=5")
        pairs.append((found[1].strip(), found[2]))
    mark = decimal_mark(value for _, value in pairs)
    return [Setting(name, value, mark) for name, value in pairs]


def find_place(book: Book, name: str) -> Place | None:
    """The cell of `Sheet!A1`, of a defined name, or of the name for an input or its alias."""
    if "!" in name:
        sheet, _, cell = name.rpartition("!")
        quoted_name = name if name.startswith("'") else sheet_prefix(sheet) + cell
        found = plain_area(book, quoted_name)
    else:
        heading = INPUTS.find(name)
        exact = [entry for entry in book.names if entry[1] == name.casefold()]
        alike = [entry for entry in book.names if key(entry[1]) == key(name)]
        meant = [
            entry for entry in book.names if heading and key(entry[1]) == key(heading.field.name)
        ]
        matches = exact or alike or meant
        matches = [entry for entry in matches if not entry[0]] or matches
        if len(matches) > 1:
            raise GearError(
                f"{quoted(name)} fits several defined names; write Sheet!name or Sheet!A1"
            )
        if not matches:
            return None
        found = plain_area(book, book.names[matches[0]])
    if found is None or found[1].size != 1:
        raise GearError(f"{quoted(name)} is not a single cell of this workbook; write Sheet!A1")
    return found[0], (found[1].top, found[1].left)


def named_outputs(book: Book) -> dict[str, Place]:
    """The formula cells whose defined name is that of an output."""
    found = {name: plain_area(book, book.names.get(("", name), "")) for name in OUTPUTS}
    cells = {name: (at[0], at[1][:2]) for name, at in found.items() if at and at[1].size == 1}
    return {name: place for name, place in cells.items() if place[1] in place[0].formulas}


def resolve(book: Book, settings: Sequence[Setting]) -> dict[str, dict[Position, Cell]]:
    """The new constants, by sheet."""
    values: dict[str, dict[Position, Cell]] = {sheet.name: {} for sheet in book.sheets}
    calculated = {sheet.name: sheet.calculated() for sheet in book.sheets} if settings else {}
    replaced = []
    for setting in settings:
        place = find_place(book, setting.name)
        if place is None:
            known = {
                key(name): name.rstrip("_") for _, name in book.names if not name.startswith("_xl")
            }
            mend = suggestion(key(setting.name), known, "write a cell as Sheet!A1")
            raise GearError(f"the workbook has no defined name {quoted(setting.name)}; {mend}")
        sheet, position = place
        if position in calculated[sheet.name]:
            raise GearError(
                f"{full_name(sheet.name, position)} holds a formula, which setting "
                f"{setting.name} would destroy; set one of its inputs instead"
            )
        heading = INPUTS.find(setting.name)
        if heading and find_place(book, heading.field.name) != place:
            heading = None  # the workbook's own "a" or "p" need not be ours
        value = _as_input(setting, heading, place) if heading else _as_typed(setting)
        value = _as_header(book, place, setting, values[sheet.name]) or value
        if isinstance(value, str) and len(value) > LONGEST_TEXT:
            raise GearError(f"{setting.name} is past a cell's limit of {LONGEST_TEXT:,} characters")
        values[sheet.name][position] = value
        if heading and value is not None:
            replaced += _rivals(heading.field.name)
    # In a design range, setting power clears the torque, and so on, or the two would disagree.
    design = plain_area(book, "design")
    for sheet, position in filter(None, (find_place(book, name) for name in replaced if design)):
        in_design = design and design[0] is sheet and design[1].holds(position)
        if in_design and position not in calculated[sheet.name]:
            values[sheet.name].setdefault(position, None)
    _drop_the_examples_factor(book, values)
    return values


def _drop_the_examples_factor(book: Book, values: dict[str, dict[Position, Cell]]) -> None:
    """A dynamic_factor that is set replaces it, and must not multiply it."""
    if not any(values.values()) or not (example := find_place(book, EXAMPLE_FACTOR)):
        return
    applied, dynamic = (find_place(book, name) for name in ("application_factor", "dynamic_factor"))
    if not (applied and dynamic):
        return

    def is_set(place: Place) -> bool:
        return place[1] in values[place[0].name]

    def stored(place: Place) -> Cell:
        return place[0].values.get(place[1])

    if is_set(applied) or is_set(dynamic):
        values[example[0].name][example[1]] = None
    if is_set(dynamic) and stored(applied) == stored(example):
        values[applied[0].name].setdefault(applied[1], None)


def _rivals(name: str) -> list[str]:
    """The other ways to give the same quantity."""
    own = {name, ALTERNATIVES.get(name)}
    return [one for one, other in ALTERNATIVES.items() if one != name and own & {one, other}]


def _as_header(book: Book, place: Place, setting: Setting, typed: dict[Position, Cell]) -> str:
    """The text, if the cell heads a table's column; otherwise nothing."""
    sheet, position = place
    for table in book.tables.values():
        if table.sheet == sheet.name and table.is_header(position):
            text, old = text_of(setting.value), table.columns[position[1] - table.area.left]
            row = (sheet.values | typed).items()
            others = {text_of(v).casefold() for p, v in row if table.is_header(p) and p != position}
            where = f"{full_name(sheet.name, position)} heads a table's column"
            if is_blank(text) or text.casefold() in others or len(text) > 255:
                raise GearError(f"{where}; give it a short text that no other column has")
            formulas = [f.text for each in book.sheets for f in each.formulas.values()]
            plain = (t.replace("'", "").casefold() for t in (*formulas, *book.names.values()))
            uses = (f"[{old}]".replace("'", ""), f"[@{old}]")
            if text.casefold() != old and any(use in t for t in plain for use in uses):
                raise GearError(f"{where} that formulas name; rename it in Excel or Calc")
            return text
    return ""


def _as_input(setting: Setting, heading: Heading, place: Place) -> Cell:
    if is_blank(setting.value):
        return None
    if not heading.field.numeric:
        return str(setting.value).strip()
    if key(str(setting.value)) in dict(heading.field.words):
        return str(setting.value).strip()
    shown = _unit_of(place, heading.field)
    unit = heading.unit if heading.unit_text else shown
    ours = heading.field.unchecked(setting.value, unit, setting.mark)
    if unit == shown == OURS and isinstance(setting.value, float):
        return ours
    # There and back, 0 °F comes out as rounding noise.
    return float(f"{round(shown.from_ours(ours), 12 if shown.offset else 300):.15g}")


def _unit_of(place: Place, field: Field) -> Unit:
    """The unit that the sheet shows for the cell: beside it, or in its label or header."""
    sheet, (row, column) = place
    for label in (sheet.values.get((row, column - 1)), sheet.values.get((row - 1, column))):
        heading = INPUTS.find(label)
        if heading and heading.field is field and heading.unit_text:
            return heading.unit
    beside = sheet.values.get((row, column + 1))
    return (find_unit(str(beside), field.unit) or OURS) if is_unit(beside) else OURS


def _as_typed(setting: Setting) -> Cell:
    """A number or TRUE if it reads as one, and otherwise text: never a formula."""
    value = setting.value
    if not isinstance(value, str):
        return value if isinstance(value, float | bool | None) else str(value)
    if is_blank(value) or value.strip().upper() in ("TRUE", "FALSE"):
        return None if is_blank(value) else value.strip().upper() == "TRUE"
    if key(setting.name) in _ALWAYS_TEXT:
        return value
    is_ratio = "ratio" in re.split(r"[\W_]", setting.name.lower())
    if is_ratio and (ratio := notation.ratio(value, setting.mark)) is not None:
        return storable(ratio)  # as text, Excel would take 4:1 for a time of day
    if not re.fullmatch(r"\s*[-+\u2212]?(?!0\d)[\d.,][\d.,\s]*([eE][-+]?\d{1,2})?\s*%?\s*", value):
        return value
    try:
        number, unit = split_number(value, setting.name, setting.mark)
    except Ambiguous:
        raise
    except GearError:
        return value
    return number / 100 if unit == "%" else value if unit else number
