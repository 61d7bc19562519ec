"""The Mesh sheet: pressure and wear along the path of contact."""

from typing import Any

from gearxl.studies.profile import DEFAULT_POINTS, UNITS
from gearxl.template.charts import chart
from gearxl.template.curve_table import curve_table
from gearxl.template.design_results import Design
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_TURN = "Turn of gear 1 from entry [°]"
_WORDS = ["Turn of gear 1", "Pairs in contact", "Radius of curvature", "Sliding speed"]
_WORDS += ["Pressure, new", "Pressure, worn", "Wear of gear 1", "Wear of gear 2"]


def mesh_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = "Wear is that at the required life, or without one at the end of the wear life."
    page = Page(workbook, "Mesh", "Along the mesh", lead, [14] * len(UNITS))
    page.sheet.sheet_format.defaultRowHeight = 13
    call = f"GEAR_PROFILE(design,{IN_WORDS})"
    table = workings.array("Profile", call, DEFAULT_POINTS + 1, len(UNITS))
    wear = table[1, len(UNITS) - 1]
    same = "Only the methods block and loaded let wear change the pressure."
    why = f'"No wear is rated: "&{wear}&"."'
    worn = f'IF({design.lacks("life")},"Wear does not apply to this pair.",{why})'
    lacking = f'IF(ISNUMBER({table[1, 0]}),{worn},"Nothing to show: "&{wear}&".")'
    page.paragraph(Area(3, 1, 4, 8), f'=IF(ISNUMBER({wear}),"{same}",{lacking})', style.STRONG)
    columns = [(words, *named) for words, named in zip(_WORDS, UNITS.items(), strict=True)]
    angles = curve_table(page, 23, table, columns)
    chart(page, Area(5, 1, 21, 4), ("Contact pressure", _TURN), angles, [5, 6])
    chart(page, Area(5, 5, 21, 8), ("Wear", _TURN), angles, [7, 8])
