"""The Train sheet's table of stages."""

from openpyxl.styles import Alignment

from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.fields import Field
from gearxl.reading.units import unit_header
from gearxl.studies.trains.table import STAGE_COLUMNS
from gearxl.template.page import Page, reference
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area

STAGES = 6
# The inputs that have a column, and its width.
_COLUMNS = {"z1": 9, "z2": 10, "module": 10, "face_width": 10, "helix_angle": 10, "x1": 12}
_COLUMNS |= {"x2": 12, "pinion": 12, "wheel": 12, "gearing": 9, "worm_diameter": 13, "z_ring": 9}
_COLUMNS |= {"planets": 11, "idler": 7}
_SPARE = ("center_distance", "lubrication")
WIDTHS = (7, *_COLUMNS.values(), *[11] * len(_SPARE))
_EXAMPLE = ((20, 60, 4, 50), (20, 60, 4, 60), (20, 50, 5, 70))


def _title(field: Field) -> str:
    return unit_header(field.label, field.shown_unit * (field.unit != "module"))


TITLES = {name: _title(STAGE_COLUMNS[name]) for name in _COLUMNS}


def stage_table(page: Page, top: int) -> str:
    """The range that GEAR_TRAIN reads. It leaves out the numbers, so that a row can be empty."""
    fields = [STAGE_COLUMNS[name] for name in _COLUMNS]
    page.header(top, 1, ["Stage", *TITLES.values()], height=42)
    for column, name in enumerate(_SPARE, len(fields) + 2):
        page.entry(top, column, _title(INPUTS[name]))
        page.sheet.cell(top, column).font = style.STRONG
        page.sheet.cell(top, column).alignment = Alignment("right", "center", wrap_text=True)
    area = Area(top, 2, top + STAGES, len(WIDTHS))
    rows = range(top + 1, area.bottom + 1)
    for index, row in enumerate(rows):
        # Empty rows are skipped, and the stages counted without them.
        filled = [
            f'(SUMPRODUCT(--({area._replace(top=r, bottom=r)}<>""))>0)' for r in rows[: index + 1]
        ]
        page.put(row, 1, f'=IF({filled[-1]},0+{"+".join(filled)},"")')
        example = dict(enumerate(_EXAMPLE[index])) if index < len(_EXAMPLE) else {}
        for column, field in enumerate([*fields, *[None] * len(_SPARE)]):
            page.entry(row, area.left + column, example.get(column), field)
    page.name("train_table", area)
    return reference(page.sheet.title, area)
