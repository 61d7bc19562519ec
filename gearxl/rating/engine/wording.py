"""Notes put into words, with the caller's names and in the user's units."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from string import Formatter

from gearxl.core import meter
from gearxl.rating.engine.notes import ESTIMATE, LEVELS, REMARK, Amount, Names, Note
from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.names import listed
from gearxl.reading.units import INCH_UNITS, converter

_DECIMALS = {"mm": 3, "in": 4, "psi": 0, "°C": 0, "°F": 0}  # others get four digits


def figure(amount: Amount, inch: bool = False) -> str:
    """Rounded as the template's cells are, so that a page never shows two values of one thing."""
    value, unit = amount.value, amount.unit
    if inch and unit in INCH_UNITS and (convert := converter(unit, INCH_UNITS[unit])):
        value, unit = convert(value), INCH_UNITS[unit]
    spaced = unit if unit in ("", "°") else f" {unit}"
    if not math.isfinite(value) or abs(value) >= 1e12 or 0 < abs(value) < 1e-6:
        return f"{value:.3g}{spaced}"
    size = math.floor(math.log10(abs(value))) if value else 0
    decimals = (0 if size > 0 else 2) if unit == "h" else _DECIMALS.get(unit, max(3 - size, 0))
    if not unit.startswith("°"):
        decimals = max(decimals, 1 - size)
    if leans := amount.leans:
        value = leans * math.ceil(leans * value * 10**decimals - 1e-6) / 10**decimals
    # A length may be typed back in, where 1,250 would be ambiguous.
    digits = f"{round(value, decimals) + 0.0:{',' * (unit not in ('mm', 'in'))}.{decimals}f}"
    return f"{digits.rstrip('0').rstrip('.') if decimals else digits}{spaced}"


def _filling(key: str, note: Note, names: Names, inch: bool) -> object:
    details = dict(note.details)
    if key in details:
        detail = details[key]
        if isinstance(detail, Note):
            return _worded(detail, names, inch)
        return figure(detail, inch) if isinstance(detail, Amount) else detail
    own = note.gear or 0
    named = {"gear": names.gears[own], "mate": names.gears[1 - own], "pair": names.pair}
    named |= {"place": f"{names.place}, " * bool(names.place)}
    if key in named:
        return named[key]
    name = INPUTS[key.replace("#", str(own + 1)).replace("@", str(2 - own))].name
    return dict(names.inputs).get(name, name)


@lru_cache(maxsize=1 << 15)
def _worded(note: Note, names: Names, inch: bool) -> str:
    meter.count_each(1, 15)
    template = note.kind.template
    keys = (key for _, key, _, _ in Formatter().parse(template) if key)
    return template.format_map({key: _filling(key, note, names, inch) for key in keys})


def _placed(places: Iterable[str], words: str) -> str:
    places = list(places)
    return f"{listed(places, 'and')}, {words}" if all(places) else words


def _place(note: Note) -> str:
    return "" if "{place}" in note.kind.template else note.names.place


def clause(note: Note) -> str:
    return _placed([_place(note)], _worded(note, note.names, note.inch))


def ended(words: str) -> str:
    return words if words.endswith((".", "?")) else f"{words}."


def sentence(words: str) -> str:
    return ended(words[:1].upper() + words[1:])


def error_lines(notes: Iterable[Note]) -> list[str]:
    """Each cause once. An error may start with an input's name, so it stays a clause."""
    causes: dict[object, Note] = {}
    for note in notes:
        if note.kind.is_error:
            causes.setdefault((note.cause, note.names), note)
    return list(dict.fromkeys(map(clause, causes.values())))


def _sentences(notes: Iterable[Note]) -> list[str]:
    places: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for note in notes:
        places[_worded(note, note.names, note.inch)][_place(note)] = None
    return [sentence(_placed(where, words)) for words, where in places.items()]


def graver_lines(notes: Iterable[Note]) -> list[str]:
    """Sentences, the gravest first and each once. Estimates and remarks are left out."""
    graver = LEVELS[: LEVELS.index(ESTIMATE)]
    wanted = (note for note in notes if note.kind.code in graver)
    return _sentences(sorted(wanted, key=lambda note: graver.index(note.kind.code)))


def estimate_lines(notes: Iterable[Note]) -> list[str]:
    """One statement, or none. An estimate is of the `material` that it names, or of the pair."""
    things: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for note in notes:
        if note.kind.code == ESTIMATE:
            owner = str(dict(note.details).get("material", note.names.pair))
            things[owner][_worded(note, note.names, note.inch)] = None
    owners: defaultdict[str, list[str]] = defaultdict(list)
    for owner, own in things.items():
        owners[listed(own, "and")].append(owner)
    parts = [f"the {what} of {listed(whose, 'and')}" for what, whose in owners.items()]
    if len(parts) > 1:
        parts[-1] = f"and {parts[-1]}"
    return [f"Estimated, not measured: {', '.join(parts)}."] * bool(parts)


def lines(notes: Iterable[Note]) -> list[str]:
    notes = list(notes)
    return graver_lines(notes) + estimate_lines(notes)


def remark_lines(notes: Iterable[Note]) -> list[str]:
    return _sentences(note for note in notes if note.kind.code == REMARK)
