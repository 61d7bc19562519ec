"""The What if sheet: the design with one thing changed at a time."""

from collections.abc import Sequence
from typing import Any

from gearxl.template.charts import chart
from gearxl.template.design_results import Design
from gearxl.template.figures import NOT_RATED, figure, heading
from gearxl.template.page import Page
from gearxl.template.workings import EXPLAINED, IN_WORDS, Block, Workings, as_typed
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_REDRAWN = '"center_distance","","tip_diameter1","","tip_diameter2",""'
_OUTPUTS = ("life", "pmax", "allowable_torque", "margin")
_ROWS = 16


def what_if_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = "The Design sheet's pair, with one thing changed at a time. Auto stands in for loaded."
    page = Page(workbook, "What if", "What if", lead, [16, 13, 13, 10, 9, 2, *[8] * 8])
    shifts = (-0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5)
    studies: list[tuple[str, Sequence[float], str]] = [
        ("Shift x1 = −x2 [module]", shifts, '"x1",{0},"x2",{1},' + _REDRAWN),
        (
            "Helix angle [°], load model lines",
            range(0, 35, 5),
            '"beta",{0},"load_model","lines",' + _REDRAWN,
        ),
        ("Friction coefficient", (0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4), '"friction",{0}'),
    ]
    for number, study in enumerate(studies):
        _study(page, 4 + number * _ROWS, design, workings, *study)


def _study(
    page: Page,
    top: int,
    design: Design,
    workings: Workings,
    title: str,
    steps: Sequence[float],
    pairs: str,
) -> None:
    """`pairs` has {0} for the steps, and {1} for their negatives."""
    page.header(top, 1, [title], height=42)
    titles = (
        "Wear life, likely [h]",
        heading("Peak pressure", "MPa"),
        heading("Allowable torque", "N·m"),
        "Least margin",
    )
    page.header(top, 2, titles, left=0, height=42)
    cells = [page.entry(row, 1, step) for row, step in enumerate(steps, top + 1)]
    given = workings.cells(
        title, [[f"={as_typed(c)}", f"=IF(ISNUMBER({c}),-{c},{as_typed(c)})"] for c in cells]
    )
    quick = f'"method",{design.quick_method},"block_hours",""'
    call = f"GEAR_RESULT(design,{{2}},{pairs},{quick},{{3}})"
    each = call.format(given.columns(0), given.columns(1), "{}", EXPLAINED)
    results = workings.table("", each, _OUTPUTS, len(steps))
    for index, step in enumerate(cells):
        for column, name in enumerate(_OUTPUTS, 2):
            value = f'IF({step}="","",{results[name][index, 0]})'
            missing = NOT_RATED if name == "margin" else design.missing(name)
            figure(page, top + 1 + index, column, value, name, f'IF({step}="","",{missing})')
    beneath = Area(top + len(steps) + 1, 1, top + _ROWS - 2, 1 + len(_OUTPUTS))
    page.paragraph(beneath, _why_not(workings, call, given, results["margin"]), style.SMALL)
    across = Area(top + 1, 1, top + len(steps), 1)
    # Bars, because a line would draw a missing result as zero.
    for left, column, words in ((7, 4, "Allowable torque"), (11, 5, "Least margin")):
        place = Area(top, left, top + _ROWS - 2, left + 3)
        chart(page, place, (words, title), across, [column], bars=True)


def _why_not(workings: Workings, call: str, given: Block, margins: Block) -> str:
    """For the first step without a margin. It asks again, to leave out other outputs' reasons."""
    place = "0"
    for index in reversed(range(given.area.shape[0])):
        place = f'IF(OR({given[index, 0]}="",ISNUMBER({margins[index, 0]})),{place},{index + 1})'
    place = workings.cell("The first step that fails", place)
    step, negative = (f"INDEX({given.columns(column)},{place})" for column in (0, 1))
    reason = call.format(step, negative, '"margin"', IN_WORDS)
    return "=" + workings.cell("Why", f'IF({place}=0,"","At "&{step}&": "&{reason}&".")')
