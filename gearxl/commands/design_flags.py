"""A design given on the command line, as a call of a worksheet function."""

from collections.abc import Sequence
from pathlib import Path

from gearxl.commands.terminal import note, say_lines
from gearxl.functions.arguments import Call, Function
from gearxl.materials.columns import PROPERTIES
from gearxl.materials.curves import POINT_COLUMNS
from gearxl.materials.library import Library, built_in
from gearxl.reading.blocks import Column
from gearxl.reading.fields import Field
from gearxl.reading.headers import Vocabulary
from gearxl.reading.units import OURS, Unit
from gearxl.recalc.overrides import parse_settings
from gearxl.tables.source_files import doubts_of, materials_in, read_block


def library_from(materials: Path | None, curves: Path | None, encoding: str = "") -> Library:
    library, notes, doubts = built_in(), list[str](), list[str]()
    if materials:
        block = read_block(materials, PROPERTIES, encoding)
        library, notes = materials_in(block, materials.name)
        doubts += doubts_of(block.rows, PROPERTIES, materials.name)
    if curves:
        block = read_block(curves, POINT_COLUMNS, encoding)
        library, notes = library.with_curves(block.rows, block.semicolons), notes + block.notes
        doubts += doubts_of(block.rows, POINT_COLUMNS, curves.name)
    note(notes)
    say_lines("warning", doubts)
    return library


def call_from(
    function: Function, flags: Sequence[str], library: Library, *extra: Field, lists: bool = False
) -> Call:
    """With `lists`, a repeated name lists several values. Otherwise the last one counts."""
    names = Vocabulary([*function.design_names.fields.values(), *extra], "input")
    call = Call(function, library=library)
    for setting in parse_settings(flags):
        heading, text = names.require(setting.name), str(setting.value)
        field = heading.field
        in_unit = field.numeric and heading.unit_text
        value = field.unchecked(text, heading.unit, setting.mark) if in_unit else text
        cells = (
            [*call.given[field.name][0].cells, value]
            if lists and field.name in call.given
            else [value]
        )
        call.given[field.name] = (
            Column(cells, Unit() if in_unit else OURS, setting.mark),
            (len(cells), 1),
        )
    call.learn_hardnesses()
    return call
