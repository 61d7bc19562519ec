"""The teeth in mesh, to scale, with the worn flanks."""

from gearxl.core.outline import FOR_A_CHART
from gearxl.drawings.outline import TEETH_SHOWN
from gearxl.template import charts
from gearxl.template.design_results import Design
from gearxl.template.figures import converted, unit_words
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Block, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_REACH = (5, 2)  # modules to each side of the pitch point
_SQUARE = 38  # points


def mesh_picture(page: Page, area: Area, design: Design, workings: Workings) -> None:
    """The chart's axes are fixed and it counts in modules, or they would lose their equal scale."""
    rows = 1 + FOR_A_CHART.points_of(TEETH_SHOWN)
    table = workings.array("Outline", f"GEAR_OUTLINE(design,{IN_WORDS})", rows, 8).without_header()
    module = design["normal_module"]
    scaled = workings.cells(
        "In modules", [_in_modules(table, row, module) for row in range(rows - 1)]
    )
    new, worn = scaled.columns(0, 4), scaled.columns(4, 4)
    whole = [("Gear 1", style.BLUE, new.columns(0, 2).area)]
    whole += [("Gear 2", style.GREY, new.columns(2, 2).area)]
    flanks = [("Worn", style.RED, worn.columns(first, 2).area) for first in (0, 2)]
    # The worn outlines show only where they leave the new ones, which must lie on top. Excel puts
    # the last series there, and Calc the first.
    curves = whole + flanks + whole
    charts.picture(page, (area.top, area.left), workings.page, curves, _REACH, _SQUARE)
    scale = f'"A square is "&ROUND({converted(module, "mm")},4)&" "&{unit_words("mm")}&". "'
    when = '"Red: worn, "&IF(hours="","at the end of the wear life.","at the required life.")'
    wear = f'IF(ISNUMBER({table[0, 4]}),{when},"No wear is drawn, as none is rated.")'
    drawn = f'{scale}&"Gear 1 pushes to the right. "&{wear}'
    caption = f'=IF(ISNUMBER({table[0, 0]}),{drawn},"No picture: "&{table[0, 0]}&".")'
    page.put(area.bottom, area.left, caption, font=style.QUIET, span=area.shape[1])


def _in_modules(table: Block, row: int, module: str) -> list[str]:
    """No array formula: without the add-in, Calc keeps the stored results of plain ones only."""
    new = [f"IF(ISNUMBER({table[row, c]}),{table[row, c]}/{module},0)" for c in range(4)]
    worn = [
        f"IF(ISNUMBER({table[row, c + 4]}),{table[row, c + 4]}/{module},{new[c]})" for c in range(4)
    ]
    return [f"={formula}" for formula in new + worn]
