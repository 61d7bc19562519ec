"""What a command says of a workbook that it has calculated, each thing once."""

from collections.abc import Collection
from dataclasses import replace

from gearxl.commands.terminal import DONE, FLAWED, say_each
from gearxl.formulas.calculator import Outcome
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import ERROR_CODES
from gearxl.recalc.refresh import Recalculation


def report(outcome: Outcome, said: Collection[str] = ()) -> int:
    """`said` are lines that the command has printed already."""
    say_each("error", outcome.errors)
    say_each("not calculated, stored value kept", outcome.stuck, everything=True)
    texts: dict[str, str] = {}
    first_places: dict[str, str] = {}
    for address, text in outcome.warnings:
        texts.setdefault(text, address)
    for text, address in texts.items():
        for line in text.splitlines():
            first_places.setdefault(line, address)
    say_each("warning", ((at, line) for line, at in first_places.items() if line not in said))
    return FLAWED if outcome.errors or outcome.stuck else DONE


def report_results(done: Recalculation) -> int:
    # With "explain", a result repeats the words of an error, which is listed below.
    causes = {_without_code(words) for _, words in done.outcome.errors}
    said: set[str] = set()
    for name, value in done.gear_results():
        text = text_of(value, digits=6)
        print(f"{name} = {text if text and text not in causes else 'none'}")
        said.update(text.splitlines())
    return report(replace(done.outcome, warnings=done.warnings_beside_results()), said)


def _without_code(words: str) -> str:
    code, _, rest = words.partition(" ")
    return rest if code in ERROR_CODES else words
