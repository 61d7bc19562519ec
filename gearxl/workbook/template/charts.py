"""The Mesh and Compare sheets."""

from collections.abc import Sequence
from typing import Any

from gearxl.design.outputs import OUTPUTS
from gearxl.design.profile import UNITS
from gearxl.workbook import style
from gearxl.workbook.addresses import Area
from gearxl.workbook.layout import Page
from gearxl.workbook.template.design import MATERIALS, result

_POINTS = 41
_POLYMER_SLOTS = 13
_TURN = "Turn of gear 1 from entry [°]"
_REDRAWN = '"center_distance","","tip_diameter1","","tip_diameter2",""'


def mesh_sheet(workbook: Any) -> None:
    lead = "Wear is that at the required life, or without one at the end of the wear life."
    page = Page(workbook, "Mesh", "Along the mesh", lead, [11, 8, 18, 15, 11, 16, 11, 11, 2, 17])
    top = 37
    bottom = top + _POINTS
    wear = style.number_format(OUTPUTS["wear1"])
    formats = ("0.00", "0.00", "0.00", "0.000", "0.00", "0.00", wear, wear)
    page.array(Area(top, 1, bottom, len(UNITS)), f"=GEAR_PROFILE(design,{MATERIALS})", formats)
    # The simplified method leaves the pressure as new, so the worn curve needs the block method.
    by_block = f'GEAR_PROFILE(design,"method",IF(method="vdi","vdi","block"),{MATERIALS})'
    page.put(top - 1, 10, "By the block method", "General", style.QUIET, rule=False)
    page.array(Area(top, 10, bottom, 10), f"=INDEX({by_block},0,6)", ["0.00"])
    angles = Area(top + 1, 1, bottom, 1)
    curves = {"New": 5, "Worn, by the block method": 10}
    page.chart(Area(4, 1, 20, 10), ("Contact pressure", _TURN, "Pressure [MPa]"), angles, curves)
    for gear, place in ((1, Area(21, 1, 34, 4)), (2, Area(21, 5, 34, 10))):
        title = f"Wear of gear {gear}"
        page.chart(place, (title, _TURN, "Wear [mm]"), angles, {title: 6 + gear})


def compare_sheet(workbook: Any) -> None:
    lead = (
        "The Design sheet's pair, with one thing changed at a time. A dash means no result: no "
        "data, or gears that cannot mesh."
    )
    page = Page(workbook, "Compare", "What if", lead, [16, 11, 11, 11, 11, 2, *[9] * 12])
    plastic = f'IF(IFERROR(GEAR_MATERIAL(pinion,"kind",{MATERIALS}),"")="polymer","pinion","wheel")'
    top = 4
    page.put(top + _POLYMER_SLOTS + 1, 1, "Gear changed", font=style.QUIET, rule=False)
    changed = page.put(top + _POLYMER_SLOTS + 1, 2, f"={plastic}", font=style.QUIET, rule=False)
    own_data = f'$B${changed.row},{{}},"friction",""'
    _study(page, top, "Polymer", [None] * _POLYMER_SLOTS, {"": own_data})
    for slot in range(1, _POLYMER_SLOTS + 1):
        rows = 'IF(material_kinds="polymer",ROW(material_kinds)-MIN(ROW(material_kinds))+1)'
        page.single_array(top + slot, 1, f'=IFERROR(INDEX(material_names,SMALL({rows},{slot})),"")')
    shifts = (-0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5)
    shifted = f'"x1",{{0}},"x2",-{{0}},{_REDRAWN}'
    _study(page, 21, "Shift x1 = −x2 [module]", shifts, {"": shifted})
    for row in range(22, 22 + len(shifts)):
        check = (
            f'GEAR_CHECK(design,{shifted.format(f"$A{row}")},"hours","","load_model","lines",'
            f"{MATERIALS})"
        )
        page.put(
            row,
            4,
            f'=IF(LEFT({check},7)="Warning","draws a warning","")',
            font=style.QUIET,
            rule=False,
        )
    page.name("what_if", Area(top, 1, 70, 5))
    models = {m: f'"helix_angle",{{}},"load_model","{m}",{_REDRAWN}' for m in ("pairs", "lines")}
    _study(page, 38, "Helix angle [°]", (0, 5, 10, 15, 20, 25, 30), models)
    frictions = (0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4)
    _study(page, 55, "Friction coefficient", frictions, {"": '"friction",{}'})


def _study(
    page: Page, top: int, title: str, steps: Sequence[float | None], cases: dict[str, str]
) -> None:
    """`cases` hold the pairs for each series, with {} for the step's cell."""
    page.header(top, 1, [title], height=30)
    for row, step in enumerate(steps, top + 1):
        if step is not None:
            page.entry(row, 1, step)
    column = 1
    for output, left in ((OUTPUTS["life"], 7), (OUTPUTS["pmax"], 13)):
        series = {}
        for case, pairs in cases.items():
            column += 1
            series[case or output.label] = column
            page.header(top, column, [f"{output.header} {case}".strip()], left=0, height=30)
            for row in range(top + 1, top + len(steps) + 1):
                value = result(output.name, pairs.format(f"$A{row}"))
                formula = f'=IF($A{row}="","",IFERROR({value},"–"))'
                page.put(row, column, formula, style.number_format(output))
        # Columns, because a line would draw a missing result as zero.
        page.chart(
            Area(top, left, top + 15, left + 5),
            (output.label, title, f"{output.label} [{output.unit}]"),
            Area(top + 1, 1, top + len(steps), 1),
            series,
            columns=True,
        )
