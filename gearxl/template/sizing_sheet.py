"""The Sizing sheet: the smallest pairs for the same load."""

from typing import Any

from openpyxl.styles import Alignment

from gearxl.rating.inputs.fields import INPUTS
from gearxl.studies.sizing import space
from gearxl.studies.sizing.search import COLUMNS
from gearxl.template.design_results import Design
from gearxl.template.figures import color_by_verdict, figure, heading
from gearxl.template.followed_inputs import followed_inputs
from gearxl.template.page import Page, is_on, switch
from gearxl.template.workings import IN_WORDS, Block, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_SWITCH = switch("run_sizing", "Search")
_CANDIDATES = 10
_FOLLOWED = ("hours", "pinion", "wheel")
_SEARCHED = ("center_distance", "module", "helix_angle")
# Words, width, and a unit for the columns that hold a result.
_SHOWN: dict[str, tuple[str, int, str | None]] = {
    "z1": ("Teeth of gear 1", 8, None),
    "z2": ("Teeth of gear 2", 8, None),
    "module": ("Module [mm]", 8, None),
    "face_width": ("Face width", 8, "mm"),
    "helix_angle": ("Helix angle [°]", 7, None),
    "worm_diameter": ("Worm diameter", 9, "mm"),
    "x1": ("Shift of gear 1", 7, None),
    "x2": ("Shift of gear 2", 7, None),
    "pinion": ("Material of gear 1", 15, None),
    "wheel": ("Material of gear 2", 15, None),
    "center_distance": ("Centre distance", 9, "mm"),
    "life_low": ("Wear life, low", 12, "h"),
    "life": ("Wear life, likely", 12, "h"),
    "margin": ("Least margin", 7, ""),
    "governing": ("Governed by", 12, None),
    "verdict": ("Verdict", 11, None),
    "estimated": ("Estimated", 28, None),
    "not_checked": ("Not checked", 13, None),
}


def sizing_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = (
        "The smallest pairs that pass every check, under the Design sheet's load and service. "
        "Helical pairs are judged with the load model lines."
    )
    widths = [width for _, width, _ in _SHOWN.values()]
    page = Page(workbook, "Sizing", "Which gears should I use?", lead, widths, wide=True)
    entries = _requirement(page, 4)
    row = 6 + len(entries)
    page.choice(row, 1, _SWITCH, span=4)
    own, _ = entries.pop("ratio")
    ratio = f'IF({own}<>"",{own},IF(ISNUMBER({design["ratio"]}),{design["ratio"]},""))'
    rack = {"z2": 'IF(TRIM(z2_)="rack","rack","")'}
    need = followed_inputs("Sizing", design, workings, entries, rack)
    on, options = is_on(_SWITCH), f'"count",{_CANDIDATES},"pad",TRUE,{IN_WORDS}'
    call = f'IF({on},GEAR_SIZE({need},{workings.cell("Ratio", ratio)},"",{options}),"")'
    found = workings.array("Candidates", call, _CANDIDATES + 1, len(COLUMNS)).without_header()
    off = "Set the cell to on. While it is, an edit of the design takes a few seconds."
    state = f'=IF({on},IF(ISNUMBER({found[0, 0]}),"","No candidates: "&{found[0, 0]}&"."),"{off}")'
    page.paragraph(Area(row, 7, row + 1, len(_SHOWN)), state, style.STRONG)
    _candidates(page, row + 2, found)


def _requirement(page: Page, top: int) -> dict[str, tuple[str, str]]:
    fields = [space.RATIO, *map(INPUTS.__getitem__, _FOLLOWED + _SEARCHED)]
    fields += space.LIMITS[:-1]
    page.header(top, 1, ("Requirement", "", "", "", "Value", "", "Unit", "If blank", ""), left=9)
    entries = {}
    for row, field in enumerate(fields, top + 1):
        blank = "searched" if field.name in _SEARCHED else field.blank or f"{field.default}"
        blank = "the Design sheet's" if field.name in ("ratio", *_FOLLOWED) else blank
        page.put(row, 1, field.label + ", or several" * field.text, span=4)
        cell = page.entry(row, 5, None, field if field.numeric else None, span=2)
        entries[field.name] = cell, page.at(row, 7)
        page.put(row, 7, field.shown_unit)
        page.put(row, 8, blank, font=style.QUIET, span=2)
    return entries


def _candidates(page: Page, top: int, found: Block) -> None:
    titles = [heading(words, unit or "") for words, _, unit in _SHOWN.values()]
    page.header(top, 1, titles, left=0, height=42)
    for index in range(_CANDIDATES):
        row, listed = top + 1 + index, f"ISNUMBER({found[index, 0]})"
        page.sheet.row_dimensions[row].height = 25
        for column, (name, (_, _, unit)) in enumerate(_SHOWN.items(), 1):
            value = f'IF({listed},{found[index, COLUMNS.index(name)]},"")'
            if name in ("estimated", "not_checked"):
                cell = page.put(row, column, f"={value}", font=style.QUIET)
                cell.alignment = Alignment("right", "center", wrap_text=True)
            elif unit is None:
                page.put(row, column, f"={value}", "General")
            else:
                figure(page, row, column, value, (name, unit), value)
    column = list(_SHOWN).index("verdict") + 1
    first = page.sheet.cell(top + 1, column).coordinate
    color_by_verdict(page, Area(top + 1, column, top + _CANDIDATES, column), first)
