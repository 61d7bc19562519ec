"""Results as the sheets show them: in the chosen units, or else in words, and as bars."""

from collections.abc import Mapping
from typing import Any

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.reading.fields import Field
from gearxl.reading.units import INCH_UNITS, converter
from gearxl.tables.number_formats import format_for
from gearxl.template.page import Page
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area, column_letters

RESULT_UNITS = Field(
    "result_units", "Units of results", choices=("metric", "inch"), default="metric"
)
NOT_RATED, NOT_APPLYING = '"not rated"', '"does not apply"'
MARGIN_FORMAT = '[>100]"over 100";0.00'

# So "imperial" serves too, if it is set from outside.
_IN_INCHES = f'LEFT({RESULT_UNITS.name},1)="i"'
_INCH_FORMATS = {"mm": (200, "0.0000"), "MPa": (201, "#,##0"), "wear": (202, "0.00000")}


WORD_UNITS = f'IF({_IN_INCHES},"inch","metric")'


def converted(value: str, unit: str) -> str:
    convert = converter(unit, INCH_UNITS[unit]) if unit in INCH_UNITS else None
    if convert is None:
        return value
    offset = round(convert(0), 9)
    inch = f"{value}*{convert(1) - offset:.15g}" + f"+{offset:g}" * bool(offset)
    return f"IF({_IN_INCHES},{inch},{value})"


def unit_words(unit: str) -> str:
    """As part of a formula."""
    if unit in INCH_UNITS:
        return f'IF({_IN_INCHES},"{INCH_UNITS[unit]}","{unit}")'
    return f'"{unit}"'


def unit_cell(unit: str) -> str:
    return f"={unit_words(unit)}" if unit in INCH_UNITS else unit


def heading(words: str, unit: str) -> str:
    if unit in INCH_UNITS:
        return f'="{words} ["&{unit_words(unit)}&"]"'
    return f"{words} [{unit}]" if unit else words


def figure(
    page: Page,
    row: int,
    column: int,
    value: str,
    kind: str | tuple[str, str],
    otherwise: str = NOT_RATED,
    font: Any = style.BODY,
) -> None:
    """`kind` is an output's name, or a name and a unit. `otherwise` stands in for a non-number."""
    name, unit = (kind, OUTPUTS[kind].unit) if isinstance(kind, str) else kind
    formula = f"=IF(ISNUMBER({value}),{converted(value, unit)},{otherwise})"
    cell = page.put(row, column, formula, format_for(name, unit), font)
    if unit in _INCH_FORMATS:
        look = DifferentialStyle(
            numFmt=NumberFormat(*_INCH_FORMATS["wear" if "wear" in name else unit])
        )
        rule = Rule("expression", formula=[_IN_INCHES], dxf=look)
        page.sheet.conditional_formatting.add(cell.coordinate, rule)


def bar(
    page: Page, row: int, column: int, shown: str, share: str, color: str, align: str = "left"
) -> Any:
    """It fills `share` of its cell, if the test `shown` holds. Any share above 0 shows."""
    blocks = int(page.sheet.column_dimensions[column_letters(column)].width)
    length = f"ROUNDUP({blocks}*MAX(0,MIN(1,{share})),0)"
    # Calibri lacks the full block. At this size, one is about as wide as a column's digit.
    font = Font(name="Arial", size=7, color=color)
    cell = page.put(row, column, f'=IF({shown},REPT("█",{length}),"")', font=font)
    cell.alignment = Alignment(align, "center")
    return cell


def one_word(value: str, otherwise: str = NOT_RATED) -> str:
    """A formula for a text output of one word, which tells it from the reason for having none."""
    return f'=IF(ISNUMBER(FIND(" ",{value})),{otherwise},{value})'


def verdict_word(verdict: str) -> str:
    """OK, Incomplete or FAILS; and for the text of an error, Not rated."""
    start = f'LEFT({verdict},FIND(":",{verdict}&":")-1)'
    known = ",".join(f'{start}="{word}"' for word in ("OK", "Incomplete", "FAILS"))
    return f'IF(OR({known}),{start},"Not rated")'


def color_by_verdict(page: Page, area: Area, word: str, strong: bool = False) -> None:
    """`word` is a cell of the same sheet that starts with the verdict's."""
    for test, pale, deep in (
        (
            f'AND(LEFT({word},2)="OK",ISERROR(FIND("optimistic",{word})))',
            style.GOOD_FILL,
            style.GREEN,
        ),
        (f'OR(LEFT({word},2)="OK",LEFT({word},10)="Incomplete")', style.DOUBT_FILL, style.AMBER),
        (f'{word}<>""', style.BAD_FILL, style.RED),
    ):
        page.when(area, test, fill=style.fill_of(deep) if strong else pale)


def verdict_box(
    page: Page, area: Area, formula: str, word: str, tests: Mapping[str, str] | None = None
) -> None:
    """A coloured banner, over the verdict in full. It adds the words whose `tests` hold."""
    remarks = "".join(
        f'&IF({word}="Not rated","",IF({test},", {words}",""))'
        for words, test in (tests or {}).items()
    )
    top, left = area.top, area.left
    banner = page.put(top, left, f"={word}{remarks}", font=style.BANNER)
    banner.fill = style.HEADER_FILL
    page.sheet.merge_cells(str(area._replace(bottom=top + 1)))
    page.paragraph(area._replace(top=top + 2), f"={formula}")
    first = f"${banner.column_letter}${top}"
    color_by_verdict(page, Area(top, left, top, left), first, strong=True)
    color_by_verdict(page, Area(top + 2, left, top + 2, left), first)
