"""The one call that rates the Design sheet's pair, for every sheet that shows its results."""

from dataclasses import dataclass

from gearxl.rating.answers.margins import NAMES
from gearxl.rating.pair.kinds.listing import GEARINGS
from gearxl.template.figures import NOT_APPLYING, NOT_RATED, WORD_UNITS, verdict_word
from gearxl.template.workings import EXPLAINED, IN_WORDS, TABLES, Workings

OF_PAIR = "pmax ratio center_distance contact_ratio output_speed output_torque force efficiency"
OF_PAIR += " deflection"
# These are shown only by a pair that has them.
OF_SOME = "lead_angle sliding_speed back_efficiency cone_distance iso_load_factor abrasion_life"
OF_GEARS = "tip_diameter wear_law wear flank_temperature root_stress root_safety"
_NAMED = "pmax life allowable_torque allowable_peak_torque life_low service_life expected_life"
_NAMED += " expected_life_low expected_life_high"
_OTHERS = "failure_mode fatigue_life expected_failure expected_torque estimated not_checked"
_OTHERS += " normal_module overlap_ratio torque power self_locking"
_OF_POLYMERS = ("wear", "wear_law", "flank_temperature")
_OF_CRITERIA = {"life": "wear", "life_low": "wear", "deflection": "deflection"}
# A pair of a kind has a number for that kind's own first output.
_SIGNS = {kind.outputs[0].name: kind for kind in GEARINGS if kind.outputs}


@dataclass(frozen=True)
class Design:
    """Cells for formulas. `word` starts the verdict, and `quick_method` is never "loaded"."""

    outputs: dict[str, str]
    units: dict[str, str]
    word: str
    quick_method: str
    metal: tuple[str, str]

    def __getitem__(self, output: str) -> str:
        return self.outputs[output]

    @property
    def angled(self) -> str:
        signs = (f"ISNUMBER({self[sign]})" for sign, kind in _SIGNS.items() if not kind.parallel)
        return f"OR({','.join(signs)})"

    def lacks(self, output: str) -> str:
        """A test: whatever its data, this pair has no such output.

        The failed cell cannot tell, as it holds the reasons of every output of its call.
        """
        tests, metals = [], f"AND({','.join(self.metal)})"
        owners = [s for s, kind in _SIGNS.items() if output in (own.name for own in kind.outputs)]
        if owners:
            tests.append(f"COUNT({','.join(self[sign] for sign in owners)})=0")
        for sign, kind in _SIGNS.items():
            for lack in (lack for lack in kind.lacks if output in lack.names):
                # Of the outputs that the sheets show, only metal pairs lack more than their kind.
                tests.append(f"AND(ISNUMBER({self[sign]}),{metals if lack.among else 'TRUE'})")
        if output[:-1] in _OF_POLYMERS:
            tests.append(self.metal[int(output[-1]) - 1])
        if output in _OF_CRITERIA:
            tests.append(f"{self[_OF_CRITERIA[output] + '_check']}={NOT_APPLYING}")
        return f"OR({','.join(tests)})" if tests else "FALSE"

    def missing(self, output: str) -> str:
        """What stands in place of its number."""
        lacks = self.lacks(output)
        return NOT_RATED if lacks == "FALSE" else f"IF({lacks},{NOT_APPLYING},{NOT_RATED})"


def reason(output: str) -> str:
    """Why there is none, from a call of its own. Put it where only a missing value leads."""
    return f"GEAR_RESULT(design,{output},{IN_WORDS})"


def design_results(workings: Workings, units: dict[str, str]) -> Design:
    workings.cell("Units of messages", WORD_UNITS, "word_units")
    names = [*f"{_OTHERS} {_NAMED} {OF_PAIR} {OF_SOME}".split(), *_SIGNS]
    names += [f"{stem}{gear}" for stem in OF_GEARS.split() for gear in (1, 2)]
    names += [f"{name}_{part}" for name in NAMES for part in ("margin", "check")]
    cells = workings.outputs("Design", f"GEAR_RESULT(design,{{}},{IN_WORDS})", names)
    word = workings.cell("The verdict's first word", verdict_word("verdict"))
    numbers = {name: f'IF(ISNUMBER({cells[name]}),{cells[name]},"")' for name in _NAMED.split()}
    # Bad input must stay a real error, by which recalc and fill tell that something is wrong.
    bad = f'AND({word}="Not rated",NOT(ISNUMBER({cells["allowable_torque"]})))'
    numbers["pmax"] = f'IF({bad},GEAR_RESULT(design,"verdict",{TABLES}),{numbers["pmax"]})'
    for name, formula in numbers.items():
        workings.cell(name, formula, name)
    quick = workings.cell("Method for studies", 'IF(TRIM(method)="loaded","auto",""&method)')
    pinion, wheel = (
        workings.cell(f"Is the {gear} metal?", f'GEAR_MATERIAL({gear},"kind",{EXPLAINED})="metal"')
        for gear in ("pinion", "wheel")
    )
    return Design(cells, units, word, quick, (pinion, wheel))
