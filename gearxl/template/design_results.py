"""The one call that rates the Design sheet's pair, for every sheet that shows its results."""

from dataclasses import dataclass

from gearxl.rating.answers.margins import NAMES
from gearxl.template.figures import NOT_RATED, WORD_UNITS, verdict_word
from gearxl.template.workings import IN_WORDS, TABLES, Workings

OF_PAIR = (
    "ratio",
    "center_distance",
    "contact_ratio",
    "force",
    "efficiency",
    "deflection",
    "abrasion_life",
)
OF_GEARS = ("tip_diameter", "wear_law", "wear", "flank_temperature", "root_stress", "root_safety")
_NAMED = ("pmax", "life", "allowable_torque", "allowable_peak_torque", "life_low", "service_life")
_OTHERS = "failure_mode fatigue_life estimated not_checked normal_module "
_OTHERS += "overlap_ratio"


@dataclass(frozen=True)
class Design:
    """Cells for formulas. `word` starts the verdict, and `quick_method` is never "loaded"."""

    outputs: dict[str, str]
    units: dict[str, str]
    word: str
    quick_method: str

    def __getitem__(self, output: str) -> str:
        return self.outputs[output]

    def words(self, output: str) -> str:
        """A text output of the verdict, which otherwise could not be told from a reason."""
        return f'IF({self.word}="Not rated",{NOT_RATED},{self[output]})'

    @property
    def no_life(self) -> str:
        """What stands in place of a wear life."""
        spared = f'{self["wear_check"]}="does not apply"'
        return f'IF({spared},"does not apply",{NOT_RATED})'


def design_results(workings: Workings, units: dict[str, str]) -> Design:
    workings.cell("Units of messages", WORD_UNITS, "word_units")
    names = [*_OTHERS.split(), *_NAMED, *OF_PAIR]
    names += [f"{stem}{gear}" for stem in OF_GEARS for gear in (1, 2)]
    names += [f"{name}_{part}" for name in NAMES for part in ("margin", "check")]
    cells = workings.outputs("Design", f"GEAR_RESULT(design,{{}},{IN_WORDS})", names)
    word = workings.cell("The verdict's first word", verdict_word("verdict"))
    numbers = {name: f'IF(ISNUMBER({cells[name]}),{cells[name]},"")' for name in _NAMED}
    # Bad input must stay a real error, by which recalc and fill tell that something is wrong.
    bad = f'AND({word}="Not rated",NOT(ISNUMBER({cells["allowable_torque"]})))'
    numbers["pmax"] = f'IF({bad},GEAR_RESULT(design,"verdict",{TABLES}),{numbers["pmax"]})'
    for name, formula in numbers.items():
        workings.cell(name, formula, name)
    quick = workings.cell("Method for studies", 'IF(TRIM(method)="loaded","auto",""&method)')
    return Design(cells, units, word, quick)
