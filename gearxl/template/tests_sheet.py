"""The Tests sheet: a root fatigue curve from the user's own gear tests."""

from typing import Any

from gearxl.rating.inputs.fields import INPUTS
from gearxl.studies.fatigue_fit import GEAR, HEADER, TESTS
from gearxl.template.charts import points_and_curves
from gearxl.template.own_inputs import Entries, own_inputs
from gearxl.template.page import CAUTION, Page
from gearxl.template.workings import EXPLAINED, IN_WORDS, Block, Workings, as_typed
from gearxl.xlsx.addresses import Area

_INPUTS: Entries = {
    "z1": ("", 20),
    "z2": ("", 20),
    "module": ("", 1),
    "face_width": ("", 6),
    "helix_angle": ("", 0),
    "pressure_angle": ("", 20),
    "x1": ("", 0),
    "x2": ("", 0),
    "pinion": ("", "Steel 45"),
    "wheel": ("", "POM"),
    "gear": ("", 2),
    "speed": ("", 1000),
    "lubrication": ("", "grease"),
    "ambient_temperature": ("", 20),
}
# Torque, cycles and whether it survived. Nobody measured these.
_EXAMPLE = [(1.8, 1.1e5), (1.8, 1.9e5), (1.5, 3.5e5), (1.5, 6e5), (1.2, 1.4e6), (1.2, 2.6e6)]
_SURVIVOR = (0.9, 5e6)
_MADE_UP = "made-up example"
_USE = (
    "To rate with this curve, paste the table under the chart as values into the Curves sheet. "
    "Its design rows give the verdict, and its median rows the expected life."
)
_TITLES = ("Torque at gear 1 [N·m]", "Cycles", "Survived", "Temperature [°C]")
_FIELDS = [TESTS[name] for name in ("torque", "cycles", "survived", "temperature")]
_TOP, _LEFT, _TEST_ROWS, _FIT_ROWS, _POINTS = 4, 6, 30, 24, 9
_FIT_TOP, _FIT_LEFT = _TOP + 20, 12


def tests_sheet(workbook: Any, workings: Workings) -> None:
    lead = (
        "A root fatigue curve from gears that you ran until they broke, independent of the Design "
        "sheet. It needs three failures and two loads."
    )
    widths = (24, 11, 8, 12, 1.5, 10, 11, 9, 12, 16, 1.5, 11, 7, 16, 11, 14, 11, 8)
    page = Page(workbook, "Tests", "Your gear tests", lead, widths, wide=True)
    pair, cells = own_inputs(
        page, _TOP, workings, _INPUTS, INPUTS.fields | {"gear": GEAR}, ["gear"]
    )
    gear = workings.cell("The tested gear", f'IF({cells["gear"]}="",2,{cells["gear"]})')
    tests = _tests(page)
    call = f'GEAR_FATIGUE_FIT({pair},{tests},"gear",{gear},{IN_WORDS})'
    fit = workings.padded("The fit", call, _FIT_ROWS + 1, len(HEADER))
    _fitted(page, fit)
    _chart(page, workings, pair, fit, gear)


def _tests(page: Page) -> str:
    page.header(_TOP, _LEFT, [*_TITLES, ""], left=0, height=30)
    example = [*((*each, None) for each in _EXAMPLE), (*_SURVIVOR, "yes")]
    for index, row in enumerate(range(_TOP + 1, _TOP + 1 + _TEST_ROWS)):
        values = example[index] if index < len(example) else (None, None, None)
        for column, (field, value) in enumerate(zip(_FIELDS, (*values, None), strict=True), _LEFT):
            page.entry(row, column, value, field)
        page.sheet.cell(row, _LEFT + 1).number_format = "#,##0"
        if values[0]:  # the label goes once the row is typed over
            same = f"AND(F{row}={values[0]},G{row}={values[1]:.0f})"
            page.put(row, _LEFT + 4, f'=IF({same},"{_MADE_UP}","")', font=CAUTION)
    return f"{page.at(_TOP, _LEFT)}:$I${_TOP + _TEST_ROWS}"


def _fitted(page: Page, fit: Block) -> None:
    page.header(_FIT_TOP - 1, _FIT_LEFT, [title[0].upper() + title[1:] for title in HEADER], left=0)
    fitted = f"ISNUMBER({fit[1, 3]})"
    for index in range(_FIT_ROWS):
        for column, shown in enumerate(
            ("General", "General", "0.0", "#,##0", "0.0", "General", "General")
        ):
            value = f'=IF({fitted},{fit[index + 1, column]},"")'
            page.put(_FIT_TOP + index, _FIT_LEFT + column, value, shown)
    body = Area(_FIT_TOP, _FIT_LEFT, _FIT_TOP + _FIT_ROWS - 1, _FIT_LEFT + len(HEADER) - 1)
    page.unruled(body, f'$L{body.top}=""')
    made_up = f'COUNTIF($J${_TOP + 1}:$J${_TOP + _TEST_ROWS},"{_MADE_UP}")>0'
    example = "The marked rows are an example, and were never measured. Type your tests over them."
    words = f'=IF({fitted},IF({made_up},"{example}",""),"No curve: "&{fit[0, 0]}&".")'
    page.paragraph(Area(3, 1, 3, body.right), words, CAUTION)
    power = f"LN({fit[2, 3]}/{fit[1, 3]})/LN({fit[1, 4]}/{fit[2, 4]})"
    slope = f'"The life falls with the power "&ROUND({power},1)&" of the load; about 5 is usual."'
    top = _TOP + len(_INPUTS) + 2
    words = f'=IF({fitted},{slope}&CHAR(10)&CHAR(10)&"{_USE}","")'
    page.paragraph(Area(top, 1, top + 7, 4), words)


def _chart(page: Page, workings: Workings, pair: Block, fit: Block, gear: str) -> None:
    """In torque, as the tests were typed: the curve is what the rating makes of the fit."""
    rows = range(_TOP + 1, _TOP + 1 + _TEST_ROWS)
    torques = f"{page.at(rows[0], _LEFT)}:$F${rows[-1]}"
    low, high = f"0.9*MIN({torques})", f"1.05*MAX({torques})"
    steps = workings.cells(
        "Torques of the curve",
        [[f"={low}+({high}-{low})*{step}/{_POINTS - 1}"] for step in range(_POINTS)],
    )
    own = EXPLAINED.replace("curve_table", str(fit))
    call = f'GEAR_RESULT({pair},{{}},{page.at(_TOP, _LEFT)},{steps},"wear_scale",1E-9,{own})'
    names = ("expected_life", "expected_life_low", "expected_failure", "output_speed", "ratio")
    lives = workings.table("", call, names, _POINTS)
    curves: dict[str, list[tuple[str, str]]] = {}
    for title, name in (("Expected", "expected_life"), ("Its low end", "expected_life_low")):
        curves[title] = []
        for step in range(_POINTS):
            hours, _, cause, speed, ratio = (lives[n][step, 0] for n in (name, *names[1:]))
            cycles = f"{hours}*60*{speed}*IF({gear}=1,{ratio},1)"
            curves[title].append((f'IF({cause}="root",{cycles},"")', steps[step, 0]))
    points = {
        title: [
            (f'IF({test}(OR(H{r}="",H{r}="no")),{as_typed(f"G{r}")},"")', f"F{r}") for r in rows
        ]
        for title, test in (("Broke", ""), ("Survived", "NOT"))
    }
    place = Area(_TOP, _FIT_LEFT, _FIT_TOP - 3, _FIT_LEFT + len(HEADER) - 1)
    titles = (_TITLES[0], "Cycles of the tested gear")
    points_and_curves(page, place, titles, points, curves)
