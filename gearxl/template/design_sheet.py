"""The Design sheet: the usual inputs beside the answer, and the rest beneath them, on one page."""

from typing import Any

from openpyxl.styles import Border, PatternFill, Side

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.topics.listing import CRITERIA
from gearxl.recalc.overrides import EXAMPLE_FACTOR
from gearxl.template.design_inputs import design_inputs
from gearxl.template.design_results import (
    OF_GEARS,
    OF_PAIR,
    OF_SOME,
    Design,
    design_results,
    reason,
)
from gearxl.template.figures import (
    RESULT_UNITS,
    converted,
    figure,
    one_word,
    unit_cell,
    verdict_box,
)
from gearxl.template.margin_bars import margin_bars
from gearxl.template.mesh_picture import mesh_picture
from gearxl.template.occasional import Occasional, occasional_lines
from gearxl.template.page import PROBABLE, Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_LABEL, _FIRST, _SECOND, _UNIT, _NOTE = range(6, 11)
_TOP, _GROUPS_TOP = 3, 39
_VERDICT_ROWS, _PICTURE_ROWS, _ROWS_OF_SOME = 10, 13, 4


def design_sheet(workbook: Any, workings: Workings) -> Design:
    lead = "Type in the yellow cells. Gear 1 drives. A value may carry its own unit: 3/8 in, 48P."
    widths = (29, 13, 13, 20, 1.5, 28, 11, 13, 11, 19)
    page = Page(workbook, "Design", "Gear pair calculation", lead, widths)
    page.choice(1, _SECOND, RESULT_UNITS, span=2)
    for row, label in enumerate(("Project", "Customer", "Part number", "Revision"), _TOP):
        page.put(row, 1, label)
        page.entry(row, 2, None, span=3)
        page.sheet.cell(row, 2).alignment = style.WRAPPED_BESIDE
        page.name(label.lower().replace(" ", "_"), Area(row, 2, row, 2))
    units, last = design_inputs(page, _TOP + 5, _GROUPS_TOP)
    design = design_results(workings, units)
    _answer(page, design, workings)
    top = last + 2
    page.header(top, 1, ("Teeth in mesh, to scale", "", "", ""))
    mesh_picture(page, Area(top + 1, 1, top + _PICTURE_ROWS, 4), design, workings)
    last = max(_gears(page, top + _PICTURE_ROWS + 1, design), _pair(page, top, design, workings))
    for column, label, span in ((1, "Calculated by, date", 4), (_LABEL, "Checked by, date", 5)):
        page.put(last + 3, column, label, font=style.QUIET, span=span)
        for offset in range(span):
            page.sheet.cell(last + 3, column + offset).border = Border(top=Side("thin"))
    page.put(last + 4, 1, '="gearxl "&GEAR_VERSION()', font=style.QUIET, rule=False)
    page.sheet.print_area = str(Area(1, 1, last + 4, _NOTE))
    return design


def _across(top: int, rows: int) -> Area:
    return Area(top, _LABEL, top + rows - 1, _NOTE)


def _heading(page: Page, row: int, title: str) -> Any:
    page.header(row, _LABEL, [title])
    page.sheet.merge_cells(str(_across(row, 1)))
    return page.sheet.cell(row, _LABEL)


def _helical(design: Design) -> str:
    """Under the published load model."""
    return f'AND(N({design["overlap_ratio"]})>0,load_model<>"lines",method<>"loaded")'


def _answer(page: Page, design: Design, workings: Workings) -> None:
    laws = (f'{design[f"wear_law{k}"]}="{law}"' for k in (1, 2) for law in ("simplified", "block"))
    worn = f'{design["wear_check"]}="passed",OR({",".join(laws)})'
    tests = {
        "by the optimistic load model": f'AND({design.word}<>"FAILS",{_helical(design)},{worn})',
        "on estimated data": f'{design["estimated"]}<>"none"',
    }
    formula = f'GEAR_RESULT(design,"verdict",{IN_WORDS})'
    verdict_box(page, _across(_TOP, _VERDICT_ROWS), formula, design.word, tests)
    page.name("verdict", Area(_TOP + 2, _LABEL, _TOP + 2, _LABEL))
    row = _probable(page, _signed(page, _TOP + _VERDICT_ROWS, design) + 1, design)
    row = margin_bars(page, row + 1, _LABEL, design, workings) + 1
    _heading(page, row, "Warnings")
    page.paragraph(
        _across(row + 1, _GROUPS_TOP - row - 1), _warnings(design, workings), style.SMALL
    )
    page.name("warnings", Area(row + 1, _LABEL, row + 1, _LABEL))


def _line(
    page: Page,
    row: int,
    design: Design,
    name: str,
    label: str = "",
    note: str = "",
    font: Any = style.BODY,
) -> None:
    output = OUTPUTS[name]
    page.put(row, _LABEL, label or output.label.removesuffix(" after tip rounding"), font=font)
    page.put(row, _FIRST, None)
    missing = design.missing(name)
    missing = f"IF(ISERROR(pmax),pmax,{missing})" if name == "pmax" else missing
    figure(page, row, _SECOND, design[name], name, missing, font)
    page.put(row, _UNIT, unit_cell(output.unit))
    page.put(row, _NOTE, note, font=style.QUIET)


def _ending(design: Design, life: str, cause: str) -> str:
    words = f'IF({design[cause]}="none","no end found","ended by "&{design[cause]})'
    return f'=IF(ISNUMBER({design[life]}),{words},"")'


def _signed(page: Page, top: int, design: Design) -> int:
    _heading(page, top, "What may be signed, with the safety factors")
    lines = {
        "service_life": _ending(design, "service_life", "failure_mode"),
        "allowable_torque": "at gear 1",
        "allowable_peak_torque": "stall or shock",
    }
    for row, (name, note) in enumerate(lines.items(), top + 1):
        _line(page, row, design, name, note=note, font=style.STRONG)
    return top + len(lines)


def _probable(page: Page, top: int, design: Design) -> int:
    heading = _heading(page, top, "What will probably happen: no safety factor, not for signing")
    heading.fill = PatternFill("solid", start_color="7F7F7F")
    ending = _ending(design, "expected_life", "expected_failure")
    _line(page, top + 1, design, "expected_life", "Expected life (the median)", ending, PROBABLE)
    left_out = '""'  # what fails and ends the service life, though nobody can say how soon
    for name in (each.name for each in CRITERIA if each.lives and not each.outlook):
        left_out = f'IF({design[f"{name}_check"]}="failed","leaves out {name}",{left_out})'
    label = "Its range, low to high"
    _line(page, top + 2, design, "expected_life_high", label, f"={left_out}", PROBABLE)
    figure(page, top + 2, _FIRST, design["expected_life_low"], "expected_life_low", '""', PROBABLE)
    note = "half of the gears last"
    _line(page, top + 3, design, "expected_torque", "Expected torque", note, PROBABLE)
    return top + 3


def _warnings(design: Design, workings: Workings) -> str:
    own = workings.cell("Its warnings", f'GEAR_RESULT(design,"warnings",{IN_WORDS})')
    parts = [f'IF(OR({own}="",{own}=verdict),"",{own}&CHAR(10))']
    for name, words, unasked in (
        ("allowable_torque", "allowable torque", "FALSE"),
        ("service_life", "life", "FALSE"),
        ("abrasion_life", "abrasion", 'abrasion_coefficient=""'),
    ):
        quiet = f'OR(ISNUMBER({design[name]}),{design.word}="Not rated",{unasked})'
        why = reason(f'"{name}"')
        parts.append(
            workings.cell(f"Why no {words}", f'IF({quiet},"","No {words}: "&{why}&"."&CHAR(10))')
        )
    # Whoever types a dynamic factor, as older tables do, may overlook the example's other one.
    both = f"AND(N(dynamic_factor)>1,N(application_factor)>1,application_factor={EXAMPLE_FACTOR})"
    twice = "The dynamic factor multiplies the application factor; clear one if they are the same."
    parts.append(f'IF({both},"{twice}","")')
    words = workings.cell("Warnings", "&".join(parts))
    return f'=IF({words}="","None.",{words})'


def _pair(page: Page, top: int, design: Design, workings: Workings) -> int:
    by_lines = f'GEAR_RESULT(design,{{}},"load_model","lines",{IN_WORDS})'
    cautious = workings.outputs(
        "By force balance", f'IF({_helical(design)},{by_lines},"")', ["life", "pmax"]
    )
    _heading(page, top, "The pair")
    names = ["life", *OF_PAIR.split()]
    for row, name in enumerate(names, top + 1):
        note = ""
        if name in cautious:
            rounded = f'TEXT({converted(cautious[name], OUTPUTS[name].unit)},"0")'
            note = f'=IF(ISNUMBER({cautious[name]}),"by lines: "&{rounded},"")'
        _line(page, row, design, name, "Wear life, low to likely" * (name == "life"), note)
    figure(page, top + 1, _FIRST, design["life_low"], "life_low", '""')
    return _of_some(page, top + len(names) + 1, design, workings)


def _of_some(page: Page, top: int, design: Design, workings: Workings) -> int:
    results = {n: Occasional(OUTPUTS[n].label, design[n], OUTPUTS[n].unit) for n in OF_SOME.split()}
    # Every pair has one, but only a worm's says much.
    results["back_efficiency"] = results["back_efficiency"]._replace(
        wanted=f"ISNUMBER({design['lead_angle']})",
        note=f'="self-locking: "&{design["self_locking"]}',
    )
    area = _across(top, _ROWS_OF_SOME)
    occasional_lines(page, area, _SECOND, workings, list(results.values()))
    return area.bottom


def _gears(page: Page, row: int, design: Design) -> int:
    page.header(row, 1, ("Each gear", "Gear 1", "Gear 2", ""))
    for stem in OF_GEARS.split():
        row += 1
        output = OUTPUTS[f"{stem}1"]
        label = output.label.removesuffix(" of gear 1")
        page.put(row, 1, "Wear at the required life" if stem == "wear" else label)
        for column, name in enumerate((f"{stem}1", f"{stem}2"), 2):
            if output.text:
                page.put(row, column, one_word(design[name], design.missing(name)), "General")
            else:
                figure(page, row, column, design[name], name, design.missing(name))
        page.put(row, 4, unit_cell(output.unit))
    return row
