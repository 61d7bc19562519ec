"""The functions that look something up."""

from gearxl import __version__
from gearxl.functions.arguments import Answer, Call
from gearxl.materials.columns import PROPERTIES
from gearxl.materials.library import Library
from gearxl.materials.rows import Material
from gearxl.rating.engine.notes import ESTIMATE, WARNING, Note, note
from gearxl.rating.engine.wording import lines
from gearxl.reading.cells import NA, Cell, CellError, GearError, Grid, is_blank, refuse_error
from gearxl.reading.grids import broadcast, flat, fold, shape_of, spread
from gearxl.reading.units import OURS


def version(_: Call) -> Answer:
    return Answer(__version__)


def material(call: Call) -> Answer:
    names, fields = call.positional.get("material"), call.positional.get("field")
    library = call.library
    if is_blank(fields):
        numbers = [library.number(name) for name in flat(names) if not is_blank(name)]
        return Answer(material_table([library[n] for n in numbers] or library.materials))
    shape = broadcast([shape_of(names), shape_of(fields)])
    wanted = (spread(flat(each), shape_of(each), shape) for each in (names, fields))
    pairs = list(zip(*wanted, strict=True))
    warnings = lines(each for name, field in pairs for each in _doubts(library, name, field))
    return Answer(fold([_property(call, *pair) for pair in pairs], shape), warnings)


def _doubts(library: Library, name: Cell, field: Cell) -> list[Note]:
    try:
        number, column = library.number(name), PROPERTIES.require(field).field.name
    except GearError:
        return []
    assumed = column in library.estimated and bool(library.estimated[column][number])
    notes = [note(WARNING, "{words}", words=words) for words in library.warnings[number]]
    what = PROPERTIES[column].in_words
    return notes + [note(ESTIMATE, what, material=library.names[number])] * assumed


def material_table(materials: list[Material]) -> Grid:
    """A table that reads back as it is."""
    fields = PROPERTIES.fields.values()
    rows: Grid = [[f.header for f in fields]]
    for each in materials:
        gap = each.fault.cell if each.fault else ""
        rows.append([each.name, *(each.properties.get(f.name, gap) for f in list(fields)[1:])])
    return rows


def _property(call: Call, name: Cell, field: Cell) -> Cell:
    library = call.library
    try:
        number = library.number(name)
        if number < 0:
            raise GearError("material is blank; give a name such as PA6")
        refuse_error(field, "field")
        heading = PROPERTIES.require(field)
        found, unit = library[number], heading.unit
    except GearError as error:
        return error.cell
    value = found.properties.get(heading.field.name)
    if value is None:
        lacking = f"{found.name} has no {heading.field.in_words}"
        return CellError(NA, f"{lacking}; give it one in a material table")
    if isinstance(value, str) or unit == OURS:
        return call.in_unit([value], heading.field.name, heading.field.unit)[0]
    return unit.from_ours(value)
