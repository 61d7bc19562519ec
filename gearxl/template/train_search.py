"""The foot of the Train sheet: the smallest train for a ratio, ready to paste into its stages."""

from gearxl.studies.train_sizing import task
from gearxl.studies.train_sizing.offer import COLUMNS
from gearxl.template.figures import figure, heading
from gearxl.template.page import Page, is_on, switch
from gearxl.template.train_stages import TITLES
from gearxl.template.workings import IN_WORDS, Block, Workings, as_typed
from gearxl.xlsx import style
from gearxl.xlsx.addresses import Area, column_letters

_SWITCH = switch("run_train_sizing", "Search")
_OPTIONS = (task.STAGES, *(each for each in task.LIMITS if each.name != "max_center_distance"))
_EXAMPLE_RATIO = 20
# They stand under the same columns of the table of stages, and in its units.
_PASTED = [name for name in TITLES if name in COLUMNS]
_RESULTS = {
    "ratio": ("Stage ratio", ""),
    "shaft_distance": ("Centre distance", "mm"),
    "margin": ("Least margin", ""),
}


def train_search(page: Page, top: int, last_column: int, shared: Block, workings: Workings) -> None:
    page.header(top, 1, ["Have the stages chosen: the smallest spur train that passes"])
    page.sheet.merge_cells(str(Area(top, 1, top, last_column)))
    # Pairs in the call would make its formula too long, so the limits join a copy of the design.
    need = [[f"={as_typed(shared[r, c])}" for c in range(3)] for r in range(shared.area.shape[0])]
    for row, field in enumerate((task.RATIO, *_OPTIONS), top + 1):
        page.put(row, 1, field.label, span=3)
        cell = page.entry(row, 4, _EXAMPLE_RATIO if field is task.RATIO else None, field)
        page.name(f"train_{field.name}", Area(row, 4, row, 4))
        page.put(row, 5, field.shown_unit)
        blank = field.blank or field.default
        page.put(row, 6, f"blank: {blank}" if blank else "", font=style.QUIET, span=2)
        if field in _OPTIONS:
            need.append([field.name, f"={as_typed(cell)}", f"={as_typed(page.at(row, 5))}"])
    row += 1
    page.choice(row, 1, _SWITCH, span=3)
    design = workings.cells("What the train must do", need)
    on = workings.cell("Is the search on?", is_on(_SWITCH))
    call = f'IF({on},GEAR_SIZE_TRAIN({design},train_ratio,"",{IN_WORDS}),"")'
    found = workings.padded("The smallest train", call, task.MOST_STAGES + 1, len(COLUMNS))
    off = "Give a ratio, and set Search to on. While it is, an edit may take seconds."
    use = (
        f"To use this train, empty the table of stages, copy columns B to "
        f"{column_letters(1 + len(_PASTED))} of these rows, and paste them there as values. Then "
        "set Search to off."
    )
    state = f'=IF({on},IF(ISNUMBER({found[1, 0]}),"{use}","No train: "&{found[0, 0]}&"."),"{off}")'
    page.paragraph(Area(top + 1, 9, row, last_column), state, style.STRONG)
    _found(page, row + 2, found.without_header())


def _found(page: Page, top: int, found: Block) -> None:
    titles = [*(TITLES[name] for name in _PASTED), *(heading(*each) for each in _RESULTS.values())]
    page.header(top, 1, ["Stage", *titles], height=42)
    for index, row in enumerate(range(top + 1, top + 1 + task.MOST_STAGES)):
        for column, name in enumerate(("stage", *_PASTED, *_RESULTS), 1):
            value = f'IF(ISNUMBER({found[index, 0]}),{found[index, COLUMNS.index(name)]},"")'
            if name in _RESULTS:
                figure(page, row, column, value, (name, _RESULTS[name][1]), '""')
            else:
                page.put(row, column, f"={value}", "General" * (column > 1))
