"""The History sheet: the loaded mesh as it wears."""

from typing import Any

from gearxl.template.charts import chart
from gearxl.template.curve_table import curve_table
from gearxl.template.page import Page, is_on, switch
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_SWITCH = switch("run_history", "Work it out")
_TIMES = 21
_COLUMNS = (
    ("Running time", "hours", "h"),
    ("Wear of gear 1", "wear", "mm"),
    ("Wear of gear 2", "wear", "mm"),
    ("Peak pressure", "pmax", "MPa"),
    ("Transmission error", "transmission_error", "µm"),
    ("Backlash", "backlash", "mm"),
    ("Root stress", "root_stress", "MPa"),
)


def history_sheet(workbook: Any, workings: Workings) -> None:
    lead = (
        "The Design sheet's pair by the method loaded: teeth that bend, and shed load as they wear."
    )
    page = Page(workbook, "History", "Wear history", lead, [15] * 8)
    page.choice(4, 1, _SWITCH)
    on = is_on(_SWITCH)
    call = f'IF({on},GEAR_HISTORY(design,"points",{_TIMES},{IN_WORDS}),"")'
    table = workings.array("History", call, _TIMES + 1, len(_COLUMNS))
    first = table[1, 0]
    off = "Set the cell to on. While it is, an edit of the design takes a few seconds."
    about = "The root stress is that of the thinned tooth, on the gear that wears out first."
    state = f'=IF({on},IF(ISNUMBER({first}),"{about}","No history: "&{first}&"."),"{off}")'
    page.paragraph(Area(4, 3, 5, 8), state, style.SMALL).alignment = style.WRAPPED_BESIDE
    times = curve_table(page, 37, table, _COLUMNS)
    for top, left, title, columns in (
        (6, 1, "Wear and backlash", [2, 3, 6]),
        (6, 5, "Peak pressure", [4]),
        (21, 1, "Transmission error", [5]),
        (21, 5, "Root stress", [7]),
    ):
        chart(
            page, Area(top, left, top + 14, left + 3), (title, "Running time [h]"), times, columns
        )
