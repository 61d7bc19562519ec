"""Searching, changing and reading text."""

from collections.abc import Callable
from functools import partial
from typing import Any

from gearxl.formulas import engine
from gearxl.formulas.coercion import require
from gearxl.formulas.corrections.bounds import counts_alike
from gearxl.formulas.corrections.searching import wildcards
from gearxl.formulas.evaluation import Form
from gearxl.formulas.library.signatures import Function
from gearxl.formulas.syntax import Incalculable
from gearxl.reading.cells import VALUE


def _refuse_emoji(text: str) -> None:
    if not counts_alike(text):
        raise Incalculable("versions of Excel count an emoji differently")


def _replace(text: str, start: int, count: int, new: str) -> str:
    require(start > 0 and count >= 0, VALUE)
    _refuse_emoji(text)
    return text[: start - 1] + new + text[start - 1 + count :]


def _recased(change: Callable[[str], str], text: str) -> str:
    """Excel changes letter for letter, so ß stays. On µ or a last Σ it may differ from Python."""
    changed = "ß".join(map(change, text.split("ß"))) if change is str.upper else change(text)
    if len(changed) != len(text) or any(
        old != new and (old in "µıſς" or new == "ς") for old, new in zip(text, changed, strict=True)
    ):
        raise Incalculable("Excel's case of one of its letters is not known")
    return changed


def _search(wanted: str, text: str, start: int = 1) -> Any:
    require(1 <= start <= len(text) + (not wanted), VALUE)
    found = wildcards(wanted, whole=False).search(text, start - 1)
    require(found, VALUE)
    _refuse_emoji(text)
    return found and found.start() + 1


def _number_value(text: str, decimal: str = ".", group: str | None = None) -> Any:
    group = ("." if decimal[:1] == "," else ",") if group is None else group
    return engine.ask("NUMBERVALUE", "".join(text.split()) or "0", decimal, group)


TEXTS: dict[str, Form] = {
    "TRIM": Function("t", lambda text: " ".join(filter(None, text.split(" ")))),
    "UPPER": Function("t", partial(_recased, str.upper)),
    "LOWER": Function("t", partial(_recased, str.lower)),
    "PROPER": Function("t", partial(_recased, str.title)),
    **dict.fromkeys(("REPLACE", "REPLACEB"), Function("tiit", _replace)),
    **dict.fromkeys(("SEARCH", "SEARCHB"), Function("tt|i", _search)),
    "NUMBERVALUE": Function("t|tt", _number_value),
}
