"""gearxl rate"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from gearxl.commands.design_flags import call_from, library_from
from gearxl.commands.options import CURVES, ENCODING, MATERIALS, SET
from gearxl.commands.terminal import DONE, FLAWED, say_lines
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.rating.answers import verdict
from gearxl.rating.answers.margins import NAMES
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.answers.pages import Said, on_one_page
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import Amount
from gearxl.rating.engine.topic import Output
from gearxl.rating.engine.wording import figure
from gearxl.rating.inputs.fields import LOADS
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import Cell, CellError, GearError
from gearxl.reading.units import INCH_UNITS, converter


@click.command()
@SET
@MATERIALS
@CURVES
@ENCODING
@click.option(
    "--unit",
    help="Of the torques shown. An inch unit puts the words in inch units too.  [default: N·m]",
)
def rate(
    flags: Sequence[str],
    materials: Path | None,
    curves: Path | None,
    encoding: str,
    unit: str | None,
) -> int:
    """Judge one pair: verdict, margins, allowable torque, life.

    A failed verdict is a result, so the exit status is still 0. Without a torque, it gives the
    allowable torques alone.

    \b
    gearxl rate --set z1=20 --set z2=60 --set module=1 --set face_width=10 --set torque=0.5
      --set speed=300 --set pinion=steel --set wheel=acetal --set hours=2000
    """
    if unit and converter("N·m", unit) is None:
        raise GearError(f"--unit {unit} is no unit of torque; use N·m, lbf·in, ozf·in or the like")
    call = call_from(FUNCTIONS["GEAR_RESULT"], flags, library_from(materials, curves, encoding))
    design = call.design()
    if unit and re.search("lb|oz|pound|ounce", unit.lower()) and "message_units" not in design:
        design = design.varied(message_units="inch")
    sheet = _Sheet(Rating(design), unit or (INCH_UNITS["N·m"] if design.first_in_inch else "N·m"))
    loaded = any(name in call.given for name in LOADS)
    headline = sheet.cell("verdict" if loaded else "allowable_peak_torque")
    if isinstance(headline, CellError):
        say_lines("error", [headline.message])
        return FLAWED
    table, said = sheet.table(loaded), sheet.said(loaded)
    print("\n".join([*said.verdict, *said.estimates, "", *table] if loaded else table))
    say_lines("warning", said.warnings + said.estimates * (not loaded))
    return DONE


class _Sheet:
    def __init__(self, rating: Rating, torque_unit: str) -> None:
        self.rating, self.torque_unit = rating, torque_unit
        self._shown: list[Output] = []

    def cell(self, name: str) -> Cell:
        return results_of(self.rating, [OUTPUTS[name]]).cells(name)[0]

    def figure(self, name: str) -> str:
        """The value with its unit, or why there is none."""
        cell, unit = self.cell(name), OUTPUTS[name].unit
        if not isinstance(cell, float):
            return (
                f"none: {cell.message.splitlines()[0]}"
                if isinstance(cell, CellError)
                else text_of(cell)
            )
        self._shown.append(OUTPUTS[name])
        if unit == "N·m" and (convert := converter(unit, self.torque_unit)):
            cell, unit = convert(cell), self.torque_unit
        return figure(Amount(cell, unit))

    def table(self, loaded: bool) -> list[str]:
        rows = [
            (OUTPUTS[n].label, self.figure(n))
            for n in ("allowable_torque", "allowable_peak_torque")
        ]
        if isinstance(self.cell("expected_torque"), float):
            rows.append(("Expected torque, median", self.figure("expected_torque")))
        if loaded:
            self._shown.insert(0, OUTPUTS["verdict"])
            rows = [*self._margins(), *rows, *self._lives()]
        return [f"{label:<25}{text}" for label, text in rows]

    def _margins(self) -> Iterator[tuple[str, str]]:
        estimated = str(self.cell("estimated")).split(", ")
        for name in NAMES:
            margin, outcome = self.cell(f"{name}_margin"), str(self.cell(f"{name}_check"))
            if isinstance(margin, float):
                shown = min(margin, 0.99) if margin < 1 else margin
                outcome = f"{shown:<8.2f}{outcome}{', estimated' * (name in estimated)}"
            yield f"{name.capitalize()} margin", outcome

    def _lives(self) -> Iterator[tuple[str, str]]:
        if self.rating.designs["speed"][0] == 0:
            return
        life = self.figure("life")
        if isinstance(self.cell("life"), float):
            laws = " and ".join(str(self.cell(f"wear_law{gear}")) for gear in (1, 2))
            life = f"{self.figure('life_low')} (life_low) to {life}; wear laws {laws}"
        yield "Wear life", life
        yield "Service life, to sign", self.figure("service_life") + self._ended("failure_mode")
        life = self.figure("expected_life")
        if isinstance(self.cell("expected_life"), float):
            life += f" ({self.figure('expected_life_low')} to {self.figure('expected_life_high')})"
        yield "Expected life, median", life + self._ended("expected_failure")

    def _ended(self, name: str) -> str:
        cause = self.cell(name)
        return f", ended by {cause}" if isinstance(cause, str) and cause != "none" else ""

    def said(self, loaded: bool) -> Said:
        """Of the figures that the table has shown."""
        stated = verdict.statement(self.rating).each()[0] if loaded else ()
        notes = results_of(self.rating, self._shown).notes()
        return on_one_page(stated, notes, [output.name for output in self._shown])
