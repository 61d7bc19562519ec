"""From a header or label, such as "Torque [N·mm]", to its field and unit."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from gearxl.reading.cells import GearError, Rows, is_blank, quoted
from gearxl.reading.fields import Field
from gearxl.reading.names import is_typo, key, listed, nearest, suggestion
from gearxl.reading.units import OURS, Unit, find_unit, is_unit

_BRACKETS = re.compile(r"([^\[(]+)[\[(](.*)[\])]", re.DOTALL)
_BREAK = re.compile(r"\s+in\s+|\s*[,/]\s*|[\s_]+")
HEADER_WITHIN = 100  # rows with any content
_LONGEST_HEADER = 100
_FEW = 7  # names, which a message may list whole


@dataclass(frozen=True)
class Heading:
    field: Field
    unit_text: str = ""
    also_symbol: bool = False  # as in "Module (m)"

    @property
    def unit(self) -> Unit:
        unit = self.field.unit_from(self.unit_text) if self.unit_text else OURS
        if self.also_symbol and unit != OURS:
            name = self.field.name
            raise GearError(
                f"{quoted(self.unit_text)} may be the symbol of {name} or its unit; "
                f"write {name} [{self.field.unit}] or {name} [{self.unit_text}]"
            )
        return unit


class Vocabulary:
    """A set of fields, found by name, label or alias. `others` only resemble one of them."""

    def __init__(self, fields: Iterable[Field], what: str, others: Iterable[str] = ()) -> None:
        self.others = frozenset(map(key, others))
        self.fields = {field.name: field for field in fields}
        self.what = what
        self._by_key = {
            key(spelling): field
            for field in self.fields.values()
            for spelling in (field.name, field.label, *field.aliases.split())
        }
        self._find = lru_cache(maxsize=1024)(self._parse)

    def __getitem__(self, name: str) -> Field:
        return self.fields[name]

    def find(self, cell: object) -> Heading | None:
        found = self._find(cell) if isinstance(cell, str) and len(cell) < _LONGEST_HEADER else None
        if found and found.field.unclaimed and not find_unit(found.unit_text, found.field.unit):
            return None
        return found

    def require(self, cell: object) -> Heading:
        heading = self.find(cell)
        if heading is None:
            known = {spelling: field.name for spelling, field in self._by_key.items()}
            for field in self.fields.values():
                known |= {key(n): field.name for n in f"{field.lookalikes} {field.hints}".split()}
                known |= {key(name): words for name, words in field.instead}
            mend = f"use {listed(self.fields)}"
            if len(self.fields) > _FEW:
                mend = f"the nearest are {listed(nearest(key(str(cell)), known), 'and')}"
            mend = suggestion(key(str(cell)), known, mend)
            raise GearError(f"unknown {self.what} {quoted(cell)}; {mend}")
        return heading

    def _parse(self, text: str) -> Heading | None:
        text = text.strip().rstrip(":=* ")
        if field := self._by_key.get(key(text)):
            return Heading(field)
        bracketed = _BRACKETS.fullmatch(text)
        if bracketed and (inner := self._find(bracketed[1])) and not inner.unit_text:
            symbol = self._by_key.get(key(bracketed[2])) is inner.field
            if not inner.field.numeric or (symbol and not is_unit(bracketed[2])):
                return inner
            return Heading(inner.field, bracketed[2], symbol and text.endswith(")"))
        for gap in reversed(list(_BREAK.finditer(text))):
            field, rest = self._by_key.get(key(text[: gap.start()])), text[gap.end() :]
            if field and rest and self._by_key.get(key(rest)) is field and not is_unit(rest):
                return Heading(field)  # "Helix angle β"
            with_unit = field and field.numeric and is_unit(rest) and rest != "-"
            # After a short symbol, only a fitting unit shows that it is meant as one.
            if field and with_unit and (gap.start() > 2 or find_unit(rest, field.unit)):
                return Heading(field, rest, self._by_key.get(key(rest)) is field)
        return None

    def refuse_near_miss(self, cell: object, present: Iterable[str]) -> None:
        """A header that was probably meant for a field must not leave it to its default."""
        if not isinstance(cell, str) or len(cell) >= _LONGEST_HEADER:
            return
        stem = re.split(r"[\[(,]", cell)[0].strip()
        typed, present = key(stem), set(present)
        words = [key(word) for word in _BREAK.split(stem)]
        if words[-1] in ("margin", "check") or typed in self.others:  # an output's column
            return
        openings = {"".join(words[:count]) for count in range(len(words))}
        for spelling, field in self._by_key.items():
            if field.newer or field.unclaimed:
                continue
            if field.name in present:
                near = is_typo(typed, spelling) and not typed[-1:].isdigit() and len(spelling) > 7
            else:
                # "helix angle left" and a bare "x" are as misleading as a slip of the keys.
                near = is_typo(typed, spelling) or spelling in (typed + "1", typed + "2")
                near = near or (len(spelling) > 6 and spelling.rstrip("12") in openings)
                near = near or _abbreviates(words, field.name.split("_"))
            if near or typed in map(key, field.lookalikes.split()):
                raise GearError(
                    f"unknown {self.what} {quoted(cell)}; did you mean {field.name}? "
                    "If it is something else, give it a less similar name"
                )

    def header_row(self, rows: Rows) -> tuple[int, int]:
        """The index of the row that names most fields, and how many it names."""
        best, most, seen = 0, 0, 0
        for index, row in enumerate(rows):
            count = self.count(row)
            if count > most:
                best, most = index, count
            seen += not all(map(is_blank, row))
            if seen == HEADER_WITHIN:
                break
        return best, most

    def count(self, cells: Iterable[object]) -> int:
        return len({heading.field.name for cell in cells if (heading := self.find(cell))})

    def headings(self, cells: Sequence[object]) -> dict[int, Heading]:
        """The position of each field among the headers."""
        found: dict[int, Heading] = {}
        names: dict[str, object] = {}
        for index, cell in enumerate(cells):
            if heading := self.find(cell):
                name = heading.field.name
                if name in names:
                    raise GearError(
                        f"{name} is given twice, as {quoted(names[name])} and {quoted(cell)}; "
                        "remove or rename one"
                    )
                found[index], names[name] = heading, cell
        for index, cell in enumerate(cells):
            if index not in found:
                self.refuse_near_miss(cell, names)
        return found


def _abbreviates(words: list[str], full: list[str]) -> bool:
    """As "Press. angle" does pressure_angle."""
    short = [word.rstrip(".").replace("centre", "center") for word in words]
    return len(short) == len(full) > 1 and all(
        len(word) > 2 and whole.startswith(word) for word, whole in zip(short, full, strict=True)
    )
