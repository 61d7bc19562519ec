"""The Design sheet: inputs on the left, results on the right, on one page."""

from typing import Any

from openpyxl.styles import Border, Font, Side

from gearxl.rating.answers.margins import NAMES
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.template.design_inputs import design_inputs
from gearxl.template.design_results import OF_GEARS, OF_PAIR, Design, design_results
from gearxl.template.figures import (
    NOT_RATED,
    RESULT_UNITS,
    bar,
    converted,
    figure,
    one_word,
    unit_cell,
    verdict_box,
)
from gearxl.template.mesh_picture import mesh_picture
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_LABEL, _FIRST, _SECOND, _UNIT, _NOTE = range(6, 11)
_TOP = 6


def design_sheet(workbook: Any, workings: Workings) -> Design:
    lead = "Type in the yellow cells. Gear 1 drives. A value may carry its own unit: 3/8 in, 48P."
    widths = (27, 11, 8, 17, 1.5, 23, 11, 11, 11, 15)
    page = Page(workbook, "Design", "Gear pair calculation", lead, widths)
    page.choice(1, _SECOND, RESULT_UNITS, span=2)
    for row, column, label in (
        (3, 1, "Project"),
        (4, 1, "Customer"),
        (3, _LABEL, "Part number"),
        (4, _LABEL, "Revision"),
    ):
        page.put(row, column, label)
        page.entry(row, column + 1, None, span=3 if column == 1 else 4)
        page.sheet.cell(row, column + 1).alignment = style.WRAPPED_BESIDE
        page.name(label.lower().replace(" ", "_"), Area(row, column + 1, row, column + 1))
    units, last = design_inputs(page, _TOP)
    design = design_results(workings, units)
    last = max(last, _results(page, design, workings)) + 3
    for column, label, span in ((1, "Calculated by, date", 4), (_LABEL, "Checked by, date", 5)):
        page.put(last, column, label, font=style.QUIET, span=span)
        for offset in range(span):
            page.sheet.cell(last, column + offset).border = Border(top=Side("thin"))
    page.put(last + 1, 1, '="gearxl "&GEAR_VERSION()', font=style.QUIET, rule=False)
    page.sheet.print_area = str(Area(1, 1, last + 1, _NOTE))
    return design


def _across(top: int, rows: int) -> Area:
    return Area(top, _LABEL, top + rows - 1, _NOTE)


def _heading(page: Page, row: int, *titles: str) -> None:
    page.header(row, _LABEL, [*titles, *[""] * 4][:5])


def _helical(design: Design) -> str:
    """Under the published load model."""
    return f'AND(N({design["overlap_ratio"]})>0,load_model<>"lines",method<>"loaded")'


def _results(page: Page, design: Design, workings: Workings) -> int:
    laws = (f'{design[f"wear_law{k}"]}="{law}"' for k in (1, 2) for law in ("simplified", "block"))
    worn = f'{design["wear_check"]}="passed",OR({",".join(laws)})'
    tests = {
        "by the optimistic load model": f'AND({design.word}<>"FAILS",{_helical(design)},{worn})',
        "on estimated data": f'{design["estimated"]}<>"none"',
    }
    formula = f'GEAR_RESULT(design,"verdict",{IN_WORDS})'
    verdict_box(page, _across(_TOP, 7), formula, design.word, tests)
    page.name("verdict", Area(_TOP + 2, _LABEL, _TOP + 2, _LABEL))
    row = _headlines(page, _TOP + 7, design, workings)
    row = _margins(page, row + 2, design)
    _heading(page, row + 2, "Teeth in mesh, to scale")
    mesh_picture(page, _across(row + 3, 13), design, workings)
    row = _warnings(page, row + 17, design, workings)
    return _tables(page, row + 1, design)


def _line(
    page: Page, row: int, label: str, unit: str, note: str = "", font: Any = style.BODY
) -> None:
    """All of a row but its figures."""
    page.put(row, _LABEL, label, font=font)
    for column in (_FIRST, _SECOND):
        page.put(row, column, None)
    page.put(row, _UNIT, unit_cell(unit))
    page.put(row, _NOTE, note, font=style.QUIET)


def _headlines(page: Page, row: int, design: Design, workings: Workings) -> int:
    helical = _helical(design)
    by_lines = f'GEAR_RESULT(design,{{}},"load_model","lines",{IN_WORDS})'
    cautious = workings.outputs(
        "By force balance", f'IF({helical},{by_lines},"")', ["life", "pmax"]
    )
    mode = design["failure_mode"]
    ending = f'=IF(ISNUMBER(service_life),IF({mode}="none","no end found","ended by "&{mode}),"")'
    for name, label, note in (
        ("allowable_torque", "Allowable torque", "at gear 1"),
        ("allowable_peak_torque", "Allowable peak torque", "stall or shock"),
        ("life", "Wear life, low to likely", ""),
        ("service_life", "Service life", ending),
        ("pmax", "Peak contact pressure", ""),
    ):
        if name in cautious:
            rounded = f'TEXT({converted(cautious[name], OUTPUTS[name].unit)},"0")'
            note = f'=IF(ISNUMBER({cautious[name]}),"by lines: "&{rounded},"")'
        _line(page, row, label, OUTPUTS[name].unit, note, style.STRONG)
        missing = design.no_life if "life" in name else f"IF(ISERROR({name}),{name},{NOT_RATED})"
        figure(page, row, _SECOND, name, name, missing, style.STRONG)
        if name == "life":
            figure(page, row, _FIRST, "life_low", "life_low", '""', style.STRONG)
        row += 1
    for name, label in (("estimated", "Rests on estimates"), ("not_checked", "Not checked")):
        page.put(row, _LABEL, label)
        page.put(row, _FIRST, f"={design.words(name)}", span=4)
        page.when(_across(row, 1), f'$G${row}<>"none"', font=Font(color=style.AMBER, bold=True))
        row += 1
    return row - 1


def _margins(page: Page, row: int, design: Design) -> int:
    """Bars on a logarithmic scale grow from a margin of 1: left to 0.1, and right to 10."""
    page.header(row, _LABEL, ("Margins: 1 passes", "", "0.1"), left=3)
    page.header(row, _UNIT, ("10", ""), left=0)
    for name in NAMES:
        row += 1
        margin, outcome = design[f"{name}_margin"], design.words(f"{name}_check")
        known, decades = f"ISNUMBER({margin})", f"LOG10(MAX({margin},0.01))"
        page.put(row, _LABEL, name.capitalize())
        failing = f"IF({margin}<1,MIN({margin},0.99),{margin})"  # it never reads 1.00
        page.put(row, _FIRST, f'=IF({known},{failing},"")', "0.00")
        bar(page, row, _SECOND, known, f"-{decades}", style.RED, "right")
        axis = Border(left=Side("thin"), bottom=style.RULE.bottom)
        bar(page, row, _UNIT, known, decades, style.GREEN).border = axis
        if name == "backlash":
            outcome = f'SUBSTITUTE({outcome},"does not apply","no allowance given")'
        guessed = f'ISNUMBER(FIND("{name}",{design.words("estimated")}))'
        page.put(row, _NOTE, f'={outcome}&IF({guessed},", estimated","")')
        for start, color in (("fail", style.RED), ("not ", style.AMBER)):
            test = f'LEFT($J${row},4)="{start}"'
            page.when(Area(row, _NOTE, row, _NOTE), test, font=Font(color=color, bold=True))
    return row


def _warnings(page: Page, row: int, design: Design, workings: Workings) -> int:
    _heading(page, row, "Warnings")
    own = workings.cell("Its warnings", f'GEAR_RESULT(design,"warnings",{IN_WORDS})')
    found = f'IF(OR({own}="",{own}=verdict),"",{own}&CHAR(10))'
    torque, abrasion = design["allowable_torque"], design["abrasion_life"]
    quiet = f'OR(ISNUMBER({torque}),{design.word}="Not rated")'
    gaps = (
        f'IF({quiet},"","No allowable torque: "&{torque}&"."&CHAR(10))',
        f'IF(OR(ISNUMBER({abrasion}),abrasion_coefficient=""),"","No abrasion: "&{abrasion}&".")',
    )
    words = workings.cell("Warnings", "&".join([found, *gaps]))
    box = _across(row + 1, 8)
    page.paragraph(box, f'=IF({words}="","None.",{words})', style.SMALL)
    page.name("warnings", Area(box.top, _LABEL, box.top, _LABEL))
    return box.bottom


def _tables(page: Page, row: int, design: Design) -> int:
    missing = f'IF({design.word}="Not rated",{NOT_RATED},"does not apply")'
    _heading(page, row, "The pair")
    for name in OF_PAIR:
        row += 1
        _line(
            page, row, OUTPUTS[name].label.removesuffix(" after tip rounding"), OUTPUTS[name].unit
        )
        figure(page, row, _SECOND, design[name], name, missing if name == "ratio" else NOT_RATED)
    row += 2
    _heading(page, row, "Each gear", "Gear 1", "Gear 2")
    for stem in OF_GEARS:
        row += 1
        output = OUTPUTS[f"{stem}1"]
        note = "at the required life" * (stem == "wear")
        _line(page, row, output.label.removesuffix(" of gear 1"), output.unit, note)
        for column, name in ((_FIRST, f"{stem}1"), (_SECOND, f"{stem}2")):
            if output.text:
                page.put(row, column, one_word(design[name]), "General")
            else:
                words = missing if stem == "tip_diameter" else NOT_RATED
                figure(page, row, column, design[name], name, words)
    return row
