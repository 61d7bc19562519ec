"""A host's values as ours, and back."""

from numbers import Number
from typing import Any

from gearxl.hosts.long_texts import fitted, length
from gearxl.reading.cells import ERROR_CODES, VALUE, Cell, CellError
from gearxl.reading.grids import Value

# COM carries Excel's error n as this plus n. xlwings spells out only the seven oldest.
_COM_ERRORS = -2146828288
_NEWER_ERRORS = {2045: "#SPILL!", 2050: "#CALC!"}
_LONGEST_TEXT = 32_767
_LONGEST_IN_VBA_ARRAY = 255  # one longer text turns the whole array into #VALUE!


def from_host(value: Any) -> Value:
    if not isinstance(value, list | tuple):
        return _cell(value)
    rows = value if value and isinstance(value[0], list | tuple) else [value]
    return [[_cell(cell) for cell in row] for row in rows]


def _cell(cell: Any) -> Cell:
    if cell is None or isinstance(cell, bool | float):
        return cell
    if isinstance(cell, int) and 2000 <= cell - _COM_ERRORS < 2100:
        return CellError(_NEWER_ERRORS.get(cell - _COM_ERRORS, VALUE))
    if isinstance(cell, Number):
        return float(cell)  # type: ignore[arg-type]
    return CellError(cell) if cell in ERROR_CODES else str(cell)


def errors_as_text(value: Value, through_vba: bool = False) -> Any:
    """With its texts fitted to what Excel takes."""
    if isinstance(value, list):
        convert = _in_vba_array if through_vba else errors_as_text
        return [[convert(cell) for cell in row] for row in value]
    if isinstance(value, str):
        return fitted(value, _LONGEST_TEXT, "ask for less at once.")
    return value.code if isinstance(value, CellError) else value


def is_cut_in_an_array(cell: Cell) -> bool:
    return isinstance(cell, str) and length(cell) > _LONGEST_IN_VBA_ARRAY


def _in_vba_array(cell: Cell) -> Any:
    if not (isinstance(cell, str) and is_cut_in_an_array(cell)):
        return cell.code if isinstance(cell, CellError) else cell
    text = fitted(cell, _LONGEST_IN_VBA_ARRAY, "use Explain cell, or gearxl recalc.")
    # Templates, released ones too, know a cut text by its full length, and then ask for it alone.
    return text + " " * (_LONGEST_IN_VBA_ARRAY - length(text))
