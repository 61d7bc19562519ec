"""One formula from the command line, calculated without a workbook."""

import re

from gearxl.formulas import effort
from gearxl.formulas.calculator import Calculator, explained
from gearxl.formulas.references import as_array
from gearxl.formulas.syntax import Incalculable, parse, walk
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.reading.cells import CellError, GearError, Grid
from gearxl.reading.grids import flat
from gearxl.reading.names import suggestion
from gearxl.recalc.gear_calls import GearCalls
from gearxl.xlsx.addresses import Area
from gearxl.xlsx.book import Book, Formula, Sheet
from gearxl.xlsx.notation import PREFIX, STRING

# Single quotes serve for text too, because Windows shells swallow double ones.
_PIECES = re.compile(rf"""({STRING}|{PREFIX}|'[^']*'|[“„”][^“”]*[“”])""")


def evaluate_formula(typed: str) -> tuple[Grid, list[str], list[str]]:
    """Its value, its errors in words, and its warnings."""
    text = _as_stored(typed)
    try:
        for node in walk(parse(text)):
            name = node.text.upper()
            if node.kind in ("area", "table"):
                raise Incalculable(f"{node.text} is a cell reference, and there is no workbook")
            if node.kind == "call" and name.startswith("GEAR") and name not in FUNCTIONS:
                known = {function: function for function in FUNCTIONS}
                raise GearError(
                    f"unknown function {name}; {suggestion(name, known, 'see the docs')}"
                )
        sheet = Sheet(
            "Formula", formulas={(1, 1): Formula(text, extent=Area(1, 1, 1, 1), spills=True)}
        )
        calculator = Calculator(Book([sheet]), GearCalls())
        effort.allow(effort.MAX_STEPS)
        calculator.calculate()
        (site,) = calculator.sites
        if site.stuck:
            raise Incalculable(site.stuck)
        grid = as_array(site.result).grid()
    except Incalculable as why:
        raise GearError(
            f"cannot calculate the formula: {why}. Write it as in a cell, with text in quotes; "
            "if the shell swallows double quotes, use single ones: 'PA6'"
        ) from None
    errors = dict.fromkeys(cell for cell in flat(grid) if isinstance(cell, CellError))
    site.volatile = ""
    return grid, [explained(site, error) for error in errors], calculator.warnings_of(site)


def _as_stored(typed: str) -> str:
    pieces = _PIECES.split(typed.strip().removeprefix("="))
    code = "".join(pieces[::2])
    # With semicolons between arguments, commas are decimal commas.
    semicolons = ";" in re.sub(r"\{[^{}]*\}", "", code)
    in_braces = False
    for index, piece in enumerate(pieces):
        if index % 2:
            if piece[0] != '"' and not piece.endswith("!"):
                pieces[index] = '"' + piece[1:-1].replace('"', '""') + '"'
            continue
        characters = []
        for character in piece.replace("\u2212", "-").replace("\u2013", "-"):
            in_braces = character == "{" or (in_braces and character != "}")
            if semicolons:
                swaps = {",": ".", "\\": ","} if in_braces else {",": ".", ";": ","}
                character = swaps.get(character, character)
            characters.append(character)
        pieces[index] = "".join(characters)
    return "".join(pieces)
