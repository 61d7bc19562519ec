"""The Train sheet: stages in a row, under the Design sheet's materials, conditions and load."""

from typing import Any

from gearxl.rating.inputs.fields import INPUTS, LOADS
from gearxl.studies.trains.rating import STAGE_OUTPUTS, TRAIN_OUTPUTS
from gearxl.studies.trains.table import BEARINGS
from gearxl.template.charts import margins_chart
from gearxl.template.design_results import Design
from gearxl.template.figures import (
    NOT_APPLYING,
    NOT_RATED,
    color_by_verdict,
    figure,
    heading,
    unit_cell,
    verdict_box,
    verdict_word,
)
from gearxl.template.followed_inputs import followed_inputs
from gearxl.template.occasional import Occasional, occasional_lines
from gearxl.template.page import PROBABLE, Page
from gearxl.template.train_search import train_search
from gearxl.template.train_stages import STAGES, WIDTHS, stage_table
from gearxl.template.workings import IN_WORDS, Block, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

_FOLLOWS = "the Design sheet's"
_FOLLOWS_FACTOR = '="Design\'s, which is "&IF(application_factor="",1,application_factor)'
# A field, its label, and what a blank means.
_ENTRIES = (
    (INPUTS["speed"], "Speed at the input", _FOLLOWS),
    (INPUTS["torque"], "Torque at the input", _FOLLOWS),
    (INPUTS["output_torque"], "Or the torque at the output", ""),
    (INPUTS["force"], "Or the force at a last rack", ""),
    (INPUTS["peak_torque"], "Peak torque at the input", _FOLLOWS),
    (INPUTS["application_factor"], "Application factor", _FOLLOWS_FACTOR),
    (INPUTS["hours"], "Required life", _FOLLOWS),
    (BEARINGS, "Efficiency of a stage's bearings", "no losses"),
)
# They describe the Design sheet's own pair.
_NOT_FOLLOWED = (*LOADS, "gearing", "shaft_angle", "tip_shortening")
_OF_STAGES = {
    "ratio": "Ratio",
    "speed": "Input speed",
    "torque": "Input torque",
    "efficiency": "Efficiency",
    "allowable_torque": "Allowable input torque",
    "service_life": "Service life",
    "margin": "Least margin",
    "governing": "Governed by",
    "verdict": "Verdict",
}
_LINES = {
    "ratio": "Ratio",
    "direction": "Direction of the output",
    "output_speed": "Output speed",
    "output_torque": "Output torque",
    "efficiency": "Efficiency",
    "self_locking": "Self-locking",
    "angular_backlash": "Backlash at the output",
    "service_life": "Service life",
    "allowable_torque": "Allowable input torque",
    "allowable_output_torque": "Allowable output torque",
    "allowable_peak_output_torque": "Allowable peak output torque",
    "expected_life": "Expected life, not for signing",
    "expected_life_low": "Its range, from",
    "expected_life_high": "Its range, to",
}
_HOW = (
    "Type your stages over the example's. A planetary stage has its sun and planet as gears 1 and "
    "2, with a ring and planets. A row whose idler is yes has gear 2 of the row before as its gear "
    "1. The last gear may be a rack. A yellow header may name any other input, and a value may "
    "carry its unit: 3/8 in, 48P."
)
_SIGNED = ("service_life", "allowable")
_OF_TURNING = ("direction", "output_", "angular_")
_OF_A_RACK = ("pitch_speed", "force", "allowable_force")
_TOP, _STAGES_TOP = 4, 19
_RESULTS_TOP = _STAGES_TOP + STAGES + 2
_CHART_ROWS = 13
_RIGHT, _LAST = 12, len(WIDTHS)


def train_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = (
        "A row for each stage, from the motor to the load. Materials, service and tolerances that "
        "a row leaves blank are the Design sheet's. To have the stages chosen, see the foot."
    )
    page = Page(workbook, "Train", "Gear train", lead, WIDTHS)
    shared = _shared(page, design, workings)
    stages = stage_table(page, _STAGES_TOP)
    page.paragraph(Area(_TOP + len(_ENTRIES) + 2, 1, _STAGES_TOP - 1, 7), _HOW, style.QUIET)
    call = f'GEAR_TRAIN({shared},{stages},"output",{{}},{IN_WORDS})'
    results = workings.outputs("The train", call, ["verdict", "warnings", *_LINES, *_OF_A_RACK])
    cut, warnings = results["verdict"], results["warnings"]
    verdict = workings.whole_verdict(cut, call)
    word = workings.cell("Its first word", verdict_word(verdict))
    verdict_box(page, Area(_TOP, 9, _STAGES_TOP - 2, _LAST), verdict, word)
    each = workings.padded(
        "Its stages", call.format('"stages"'), STAGES + 1, len(STAGE_OUTPUTS) + 1
    )
    top = _each_stage(page, each.without_header()) + 2
    last = top + _CHART_ROWS - 1
    _whole(page, results, workings)
    margins = Area(_RESULTS_TOP + 1, 1, _RESULTS_TOP + STAGES, 1)
    margins_chart(page, Area(top, 1, last, 10), margins, 2 + list(_OF_STAGES).index("margin"))
    life, why = results["service_life"], call.format('"service_life"')
    no_life = f'IF(OR(ISNUMBER({life}),{word}="Not rated"),"","No life: "&{why}&"."&CHAR(10))'
    words = workings.cell("Its notes", f'{no_life}&IF({warnings}={cut},"",{warnings})')
    page.header(last + 2, 1, ["Warnings", *[""] * (_LAST - 1)])
    page.sheet.merge_cells(str(Area(last + 2, 1, last + 2, _LAST)))
    page.paragraph(
        Area(last + 3, 1, last + 7, _LAST), f'=IF({words}="","None.",{words})', style.SMALL
    )
    train_search(page, last + 9, _LAST, shared, workings)


def _shared(page: Page, design: Design, workings: Workings) -> Block:
    page.header(_TOP, 1, ("Load", "", ""), left=3)
    page.header(_TOP, 4, ("Value",), left=0)
    page.header(_TOP, 5, ("Unit", "If blank", ""), left=3)
    entries = {}
    for row, (field, label, blank) in enumerate(_ENTRIES, _TOP + 1):
        page.put(row, 1, label, span=3)
        entries[field.name] = page.entry(row, 4, None, field), page.at(row, 5)
        page.name(f"train_{field.name}", Area(row, 4, row, 4))
        page.put(row, 5, field.shown_unit)
        page.put(row, 6, blank, font=style.QUIET, span=2)
    # The pair's own torque, however it was given: its output_torque is not the train's.
    at_the_output = "COUNTA(train_output_torque,train_force)>0"
    torque = f'IF({at_the_output},"",IF(ISNUMBER({design["torque"]}),{design["torque"]},""))'
    return followed_inputs("Train", design, workings, entries, {"torque": torque}, _NOT_FOLLOWED)


def _each_stage(page: Page, table: Block) -> int:
    """It returns its last row."""
    titles = [heading(words, STAGE_OUTPUTS[name].unit) for name, words in _OF_STAGES.items()]
    page.header(_RESULTS_TOP, 1, ["Stage", *titles], height=42)
    for index, row in enumerate(range(_RESULTS_TOP + 1, _RESULTS_TOP + 1 + STAGES)):
        listed = f"ISNUMBER({table[index, 0]})"
        page.put(row, 1, f'=IF({listed},{table[index, 0]},"")')
        for column, name in enumerate(_OF_STAGES, 2):
            value = f'IF({listed},{table[index, 1 + list(STAGE_OUTPUTS).index(name)]},"")'
            if name in ("governing", "verdict"):
                page.put(row, column, f"={value}", "General")
            else:
                kind = (name, STAGE_OUTPUTS[name].unit)
                figure(page, row, column, value, kind, f'IF({listed},"–","")')
    verdicts = Area(_RESULTS_TOP + 1, len(titles) + 1, _RESULTS_TOP + STAGES, len(titles) + 1)
    color_by_verdict(page, verdicts, page.sheet.cell(verdicts.top, verdicts.left).coordinate)
    return verdicts.bottom


def _whole(page: Page, results: dict[str, str], workings: Workings) -> None:
    column = _LAST - 1
    page.header(_RESULTS_TOP, _RIGHT, ["The whole train", *[""] * (_LAST - _RIGHT)], height=42)
    page.sheet.merge_cells(str(Area(_RESULTS_TOP, _RIGHT, _RESULTS_TOP, _LAST)))
    rack = f"ISNUMBER({results['pitch_speed']})"
    for row, (name, label) in enumerate(_LINES.items(), _RESULTS_TOP + 1):
        font = style.STRONG if name.startswith(_SIGNED) else style.BODY
        font = PROBABLE if name.startswith("expected") else font
        turning = any(part in name for part in _OF_TURNING)
        missing = f"IF({rack},{NOT_APPLYING},{NOT_RATED})" if turning else NOT_RATED
        value, unit = results[name], TRAIN_OUTPUTS[name].unit
        page.put(row, _RIGHT, label, font=font, span=column - _RIGHT)
        if name in ("direction", "self_locking"):
            page.put(row, column, f"=IF(LEN({value})<10,{value},{missing})", "General")
        else:
            figure(page, row, column, value, (name, unit), missing, font)
        page.put(row, _LAST, unit_cell(unit))
    area = Area(row + 1, _RIGHT, row + len(_OF_A_RACK), _LAST)
    of_a_rack = [
        Occasional(TRAIN_OUTPUTS[n].label, results[n], TRAIN_OUTPUTS[n].unit) for n in _OF_A_RACK
    ]
    occasional_lines(page, area, column, workings, of_a_rack)
