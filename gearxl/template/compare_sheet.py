"""The Compare sheet: the design in every material, ranked."""

from typing import Any

from openpyxl.styles import Font

from gearxl.materials.library import built_in
from gearxl.reading.fields import Field
from gearxl.template.design_results import Design, reason
from gearxl.template.figures import (
    NOT_APPLYING,
    NOT_RATED,
    bar,
    color_by_verdict,
    figure,
    heading,
    verdict_word,
)
from gearxl.template.materials_sheet import MATERIAL_ROWS
from gearxl.template.page import Page
from gearxl.template.workings import EXPLAINED, Block, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_CHOICES = (
    Field("compare_gear", "Gear to change", choices=("auto", "1", "2", "both"), default="auto"),
    Field("compare_kind", "Materials", choices=("all", "polymer", "metal"), default="all"),
    Field("compare_by", "Rank by", choices=("torque", "life"), default="torque"),
)
_OUTPUTS = "allowable_torque life life_low wear_check verdict estimated not_checked"
_TOP = 8


def compare_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = "The Design sheet's pair in each material of the Materials sheet, by the method auto."
    page = Page(
        workbook, "Compare", "Which material?", lead, [6, 24, 10, 13, 10, 10, 13, 11, 44, 13]
    )
    page.sheet.sheet_format.defaultRowHeight = 13
    for row, field in enumerate(_CHOICES, 4):
        page.choice(row, 1, field, span=2)
    usual = 'IF(AND(NOT({}),{}),"1","2")'.format(*design.metal)
    gear = workings.cell(
        "Gear to change", f'IF(OR(compare_gear="auto",compare_gear=""),{usual},""&compare_gear)'
    )
    results = _rated(workings, gear)
    keys = _keys(workings, results)
    changed = f'IF({gear}="both","Both gears are","Gear "&{gear}&" is")'
    torques = results["allowable_torque"]
    lacking = f'SUMPRODUCT(--({results["name"]}<>""))-COUNT({keys})'
    about = (
        "Those with a criterion not checked come last, as their torque leaves it out. The bars "
        "are logarithmic: each tenfold step is equally long. A dash: wear does not apply."
    )
    words = f'={changed}&" changed. "&COUNT({keys})&" materials are ranked, and "&({lacking})'
    words += f'&" lack the data. {about}"&IF(COUNT({torques})>0,""," No allowable torque: "'
    words += "&" + reason('"allowable_torque"') + '&".")'
    page.paragraph(Area(4, 5, 7, 10), words, style.SMALL)
    _ranking(page, workings, results, keys)
    page.sheet.freeze_panes = f"A{_TOP + 1}"
    page.sheet.print_area = str(Area(1, 1, _TOP + len(built_in().names) + 10, 10))


def _rated(workings: Workings, gear: str) -> dict[str, Block]:
    """A given friction is that of the design's own materials, and so is a wear_scale."""
    suits = '(compare_kind="")+(compare_kind="all")+(material_kinds=compare_kind)'
    wanted = f'IF({suits},material_names&"","")'
    names = workings.array("Materials to compare", wanted, MATERIAL_ROWS, 1)
    pinions = workings.beside(names, f'IF({gear}="2",IF({names}="","",pinion),{names})')
    wheels = workings.beside(pinions, f'IF({gear}="1",IF({names}="","",wheel),{names})')
    own = '"method","auto","friction","","wear_scale",1'
    call = f'GEAR_RESULT(design,{{}},"pinion",{pinions},"wheel",{wheels},{own},{EXPLAINED})'
    return workings.table("Compare", call, _OUTPUTS.split(), MATERIAL_ROWS) | {"name": names}


def _keys(workings: Workings, results: dict[str, Block]) -> Block:
    """Larger is better, and no two are equal. A material without any result has none."""
    rows = []
    for row in range(MATERIAL_ROWS):
        torque, life, gaps = (
            results[n][row, 0] for n in ("allowable_torque", "life", "not_checked")
        )
        first, second = (
            f'IF(compare_by="life",{a},{b})' for a, b in ((life, torque), (torque, life))
        )
        size = f"IF(ISNUMBER({first}),{first},{second})"
        tier = f'1000*ISNUMBER({first})+100*({gaps}="none")'
        key = f"{tier}+ROUND(LOG10(MAX({size},1E-20)),6)-{row}*1E-9"
        rows.append([f'=IF(ISNUMBER({size}),{key},"")'])
    return workings.cells("Sort keys", rows)


def _ranking(page: Page, workings: Workings, results: dict[str, Block], keys: Block) -> None:
    places = workings.ranks("Row of each rank", keys, MATERIAL_ROWS, "LARGE")
    scales = {name: _scale(workings, results[name]) for name in ("allowable_torque", "life")}
    page.header(_TOP, 1, ("Rank", "Material"), left=2, height=42)
    page.header(_TOP, 3, (heading("Allowable torque", "N·m"), ""), left=0, height=42)
    page.header(_TOP, 5, ("Wear life, low [h]", "Wear life, likely [h]", ""), left=0, height=42)
    page.header(_TOP, 8, ("At the design's load", "Estimated", "Not checked"), left=3, height=42)
    for rank in range(MATERIAL_ROWS):
        row, place = _TOP + 1 + rank, places[rank, 0]
        value = {
            name: f'IF({place}="","",INDEX({cells},{place}))' for name, cells in results.items()
        }
        page.put(row, 1, f'=IF({place}="","",{rank + 1})')
        page.put(row, 2, f"={value['name']}")
        for column, name in ((3, "allowable_torque"), (5, "life_low"), (6, "life")):
            unworn = f'IF({value["wear_check"]}={NOT_APPLYING},"–",{NOT_RATED})'
            missing = NOT_RATED if name == "allowable_torque" else unworn
            figure(page, row, column, value[name], name, f'IF({place}="","",{missing})')
            if name in scales:
                low, span = scales[name]
                share = f"(LOG10({value[name]})-{low})/{span}"
                bar(
                    page,
                    row,
                    column + 1,
                    f"IF(ISNUMBER({value[name]}),{value[name]}>0,FALSE)",
                    share,
                    style.BLUE,
                )
        word = verdict_word(f"INDEX({results['verdict']},{place})")
        page.put(row, 8, f'=IF({place}="","",{word})')
        for column, name in ((9, "estimated"), (10, "not_checked")):
            shown = f'=IF($H{row}="Not rated","",{value[name]})'
            page.put(row, column, shown, font=style.QUIET)
    body = Area(_TOP + 1, 1, _TOP + MATERIAL_ROWS, 10)
    page.unruled(body, f'$A{body.top}=""')
    page.when(body._replace(left=4, right=4), f'$J{body.top}<>"none"', font=Font(color="A6A6A6"))
    color_by_verdict(page, body._replace(left=8, right=8), f"$H{body.top}")


def _scale(workings: Workings, values: Block) -> tuple[str, str]:
    """Where the bars start, a third of a decade below the least, and how many decades they span."""
    least = f'IFERROR(SMALL({values},COUNTIF({values},"<=0")+1),1)'
    low = workings.cell("Start of the bars", f"LOG10({least})-0.3")
    return low, workings.cell("Their span", f"LOG10(MAX({values},{least}))-{low}")
