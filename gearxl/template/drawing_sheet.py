"""The Drawing sheet: the gear data that a drawing, its inspection and its mould need."""

from dataclasses import dataclass
from typing import Any

from openpyxl.styles import Alignment, Border

from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.inputs.fields import INPUTS
from gearxl.template.design_inputs import defined_name
from gearxl.template.design_results import Design, reason
from gearxl.template.figures import NOT_RATED, converted, figure, unit_cell, unit_words
from gearxl.template.page import Page
from gearxl.template.workings import IN_WORDS, Workings
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area


@dataclass(frozen=True)
class _Section:
    """`entries` are outputs and inputs, in which a # stands for the gear's number.

    An output that `needs` inputs stays empty until one of them is given, as `ask` says. A section
    that is `only_with` an output shows only for the kind of gearing that has it.
    """

    title: str
    entries: str
    needs: str = ""
    ask: str = ""
    only_with: str = ""


_LEFT = (
    _Section(
        "Gear data",
        "z# normal_module normal_diametral_pitch pressure_angle helix_angle x# face_width",
    ),
    _Section("Basic rack", "addendum dedendum root_radius tip_rounding"),
    _Section(
        "Diameters",
        "reference_diameter# base_diameter# tip_diameter# root_diameter# form_diameter# "
        "active_root_diameter#",
    ),
    _Section(
        "Tooth thickness",
        "thickness_allowance# tooth_thickness# chordal_thickness# chordal_height# span_teeth# "
        "span# pin_diameter# over_pins#",
    ),
    _Section(
        "The pair",
        "center_distance working_pressure_angle contact_ratio overlap_ratio backlash "
        "running_backlash",
    ),
    _Section("The ring", "cutter_teeth", only_with="cutter_teeth"),
    _Section("The rack", "travel", only_with="travel"),
)
_RIGHT = (
    _Section(
        "Flank tolerances, ISO 1328-1",
        "accuracy_class pitch_tolerance# total_pitch_tolerance# runout_tolerance# "
        "profile_tolerance# profile_slope_tolerance# profile_form_tolerance# helix_tolerance# "
        "helix_slope_tolerance# helix_form_tolerance#",
        "accuracy_class agma_quality",
        "Give an accuracy class on Design.",
    ),
    _Section(
        "Tight and loose mesh",
        "center_tolerance thickness_tolerance# tip_tolerance# needed_backlash tight_backlash "
        "loose_backlash tight_clearance loose_contact_ratio angular_backlash",
    ),
    _Section(
        "The mould's cavity",
        "shrinkage# cavity_module# cavity_pressure_angle# cavity_helix_angle# cavity_shift# "
        "cavity_base_diameter# cavity_tip_diameter# cavity_root_diameter#",
        "shrinkage#",
        "Give a shrinkage on Design.",
    ),
    _Section(
        "The worm and its wheel",
        "lead_angle wheel_helix_angle axial_module worm_length outside_diameter2",
        only_with="lead_angle",
    ),
    _Section(
        "The cones",
        "cone_angle# tip_cone_angle# root_cone_angle# apex_to_crown# cone_distance",
        only_with="cone_distance",
    ),
)
_BLANK, _DASH = '""', '"–"'
_OF_WORM = ("lead_angle", "axial_module", "worm_length")
_OF_WHEEL = ("wheel_helix_angle", "outside_diameter2")
_FORMATS = {"cavity_module": "0.00000", "cavity_shift": "0.0000"}
_FORMATS |= {"cavity_pressure_angle": "0.0000", "cavity_helix_angle": "0.0000"}
_ABOUT = (
    "A dash marks what is not worked out for this kind of gearing. Helical gears on parallel "
    "shafts have opposite hands, and a ring has its pinion's. A ring's span counts gaps, and its "
    "size is between pins. The sizes include the allowance. The cavity is a first cut: measure the "
    "first mouldings. For outlines to cut from, run gearxl draw."
)
_TOP = 4


def _of_gears(entry: str) -> list[str]:
    return list(dict.fromkeys(entry.replace("#", gear) for gear in "12"))


def drawing_sheet(workbook: Any, design: Design, workings: Workings) -> None:
    lead = '=TRIM(project&" "&part_number&IF(revision="",""," revision "&revision))'
    page = Page(
        workbook, "Drawing", "Data for the drawing", lead, (28, 12, 12, 8, 1.5, 34, 12, 12, 8)
    )
    entries = (entry for section in (*_LEFT, *_RIGHT) for entry in section.entries.split())
    names = [name for entry in entries for name in _of_gears(entry) if name in OUTPUTS]
    call = f"GEAR_RESULT(design,{{}},{IN_WORDS})"
    tables = _Tables(page, design, workings.outputs("Drawing", call, [*names, "warnings"]))
    for column, value in enumerate(("Material", '=""&pinion', '=""&wheel', ""), 1):
        page.put(_TOP + 1, column, value, "General" * (column > 1))
    row = max(tables.half(_TOP + 2, 1, _LEFT), tables.half(_TOP + 1, 6, _RIGHT))
    page.paragraph(Area(row, 1, row + 2, 9), _ABOUT, style.QUIET)
    gaps = workings.cells("Sizes that are missing", tables.gaps)
    first = workings.cell(
        "The first", f'IFERROR(INDEX({gaps},MATCH(TRUE,{gaps.columns(1)},0),1),"")'
    )
    why = f'IF({first}="","","Not rated: "&{reason(first)}&"."&CHAR(10))'
    warnings = tables.sizes["warnings"]
    words = f'={why}&IF({warnings}={tables.sizes["normal_module"]},"",{warnings})'
    page.paragraph(Area(row + 3, 1, row + 9, 9), words, style.STRONG)


class _Tables:
    """`gaps` gathers each output's name, and whether it is missing though it should be there."""

    def __init__(self, page: Page, design: Design, sizes: dict[str, str]) -> None:
        self.page, self.design, self.sizes = page, design, sizes
        self.gaps: list[tuple[str, str]] = []

    def half(self, row: int, left: int, sections: tuple[_Section, ...]) -> int:
        """It returns the row after its last."""
        self.page.header(_TOP, left, ("", "Gear 1", "Gear 2", ""))
        for section in sections:
            row = self._section(row, left, section)
        return row

    def _section(self, top: int, left: int, section: _Section) -> int:
        page, entries = self.page, section.entries.split()
        page.put(top, left, section.title, font=style.SECTION, rule=False)
        if section.needs:
            given = [_given(section.needs, gear) for gear in "12"]
            quiet = f"OR({','.join(given)},{self.design.angled})"
            page.put(
                top, left + 1, f'=IF({quiet},"","{section.ask}")', font=style.QUIET, rule=False
            )
        for row, entry in enumerate(entries, top + 1):
            if _of_gears(entry)[0] in OUTPUTS:
                self._output(row, left, _of_gears(entry), section.needs)
            else:
                self._input(row, left, entry)
        area = Area(top, left, top + len(entries), left + 3)
        if section.only_with:
            self._only_if(area, f"ISNUMBER({self.sizes[section.only_with]})")
        return area.bottom + 1

    def _only_if(self, area: Area, test: str) -> None:
        for cell in (self.page.sheet.cell(*position) for position in area.positions()):
            if text := cell.value:
                shown = text[1:] if text.startswith("=") else f'"{text}"'
                cell.value = f'=IF({test},{shown},"")'
            cell.border = Border()  # Calc cannot hide it in a cell that has an inch format

    def _output(self, row: int, left: int, names: list[str], needs: str) -> None:
        page, output = self.page, OUTPUTS[names[0]]
        stem = output.name.rstrip("12")
        page.put(row, left, output.label.removesuffix(" of gear 1") if names[1:] else output.label)
        for column in (left + 1, left + 2):
            page.put(row, column, "")
        is_module = stem.endswith("module")  # which is in mm in any system
        for column, name in enumerate(names, left + 1 + (output.name in _OF_WHEEL)):
            size, lacks = self.sizes[name], self.design.lacks(name)
            asked = _given(needs, name[-1]) if needs else "TRUE"
            missing = f'IF({asked},{NOT_RATED},"")' if needs else NOT_RATED
            missing = f"IF({lacks},{_DASH},{missing})"
            figure(page, row, column, size, (name, "") if is_module else name, missing)
            if is_module or stem in _FORMATS:
                page.sheet.cell(row, column).number_format = _FORMATS.get(stem, "0.0000")
            self.gaps.append((name, f"=AND({asked},NOT(ISNUMBER({size})),NOT({lacks}))"))
        if not names[1:] and output.name not in (*_OF_WORM, *_OF_WHEEL):
            _of_both(page, row, left)
        page.put(row, left + 3, "mm" if is_module else unit_cell(output.unit))

    def _input(self, row: int, left: int, entry: str) -> None:
        """One that has a unit of its own stays as it was typed."""
        page, names = self.page, [entry.replace("#", gear) for gear in "12"]
        names = names[:1] if entry == "center_tolerance" else names
        field = INPUTS[names[0]]
        page.put(row, left, field.label.removesuffix(" of gear 1"))
        page.put(row, left + 2, "")
        cells = []
        for column, name in enumerate(names, left + 1):
            cell, unit = defined_name(name), self.design.units[name]
            value = f'IF({cell}="",{field.default if field.default is not None else _BLANK},{cell})'
            other = f'AND(ISNUMBER({cell}),{unit}&""<>"{field.shown_unit}")'
            ours = f"IF(ISNUMBER({value}),ROUND({converted(value, field.unit)},5),{value})"
            shown = self._restated(name, column - left - 1, f'IF({other},{cell}&" "&{unit},{ours})')
            cells.append(page.put(row, column, f"={shown}", "General").coordinate)
        if not names[1:]:
            _of_both(page, row, left)
        plain = ",".join(f"ISNUMBER({cell})" for cell in cells)
        page.put(row, left + 3, f'=IF(OR({plain}),{unit_words(field.shown_unit)},"")')

    def _restated(self, name: str, gear: int, typed: str) -> str:
        """On shafts at an angle, some sizes follow from others, and are not what was typed."""
        lead, wheel, cone = map(
            self.sizes.get, ("lead_angle", "wheel_helix_angle", "cone_distance")
        )
        if name == "helix_angle":
            return f"IF(ISNUMBER({lead}),ROUND({(f'90-{lead}', wheel)[gear]},4),{typed})"
        if name == "x2":
            return f'IF(ISNUMBER({cone}),IF(ISNUMBER(x1_),-x1_,IF(x1_="",0,"-x1")),{typed})'
        if name in ("root_radius", "tip_rounding"):
            return f"IF(ISNUMBER({lead}),{_DASH},{typed})"
        return typed


def _of_both(page: Page, row: int, left: int) -> None:
    """A value of the pair stands between the gears' columns."""
    page.sheet.merge_cells(str(Area(row, left + 1, row, left + 2)))
    page.sheet.cell(row, left + 1).alignment = Alignment("right", "center", indent=4)


def _given(needs: str, gear: str) -> str:
    return "OR(" + ",".join(f'{name}<>""' for name in needs.replace("#", gear).split()) + ")"
