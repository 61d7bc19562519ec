"""What a command says of a workbook that it has calculated."""

from gearxl.commands.terminal import DONE, FLAWED, say_each
from gearxl.formulas.calculator import Outcome
from gearxl.reading.cell_text import text_of
from gearxl.recalc.refresh import Recalculation


def report(outcome: Outcome) -> int:
    say_each("error", outcome.errors)
    say_each("not calculated, stored value kept", outcome.stuck, everything=True)
    first_places: dict[str, str] = {}
    for address, text in outcome.warnings:
        first_places.setdefault(text, address)
    say_each("warning", ((address, text) for text, address in first_places.items()))
    return FLAWED if outcome.errors or outcome.stuck else DONE


def report_results(done: Recalculation) -> int:
    for name, value in done.gear_results():
        print(f"{name} = {text_of(value, digits=6) or 'none'}")
    return report(done.outcome)
