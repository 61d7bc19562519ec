"""The material library, and users' tables on top of it."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from gearxl.core import meter
from gearxl.core.arrays import Floats, Ints, Mask
from gearxl.core.fatigue import Curve
from gearxl.materials.columns import PROPERTIES, WEAR_DATA
from gearxl.materials.curves import CurveTable, read_curves, shipped_curves
from gearxl.materials.families import family_of
from gearxl.materials.hardness import hardened_to, named_hardness
from gearxl.materials.names import aliases, probably_meant
from gearxl.materials.rows import Material, material_key, read_materials, shipped
from gearxl.reading.cells import NA, GearError, Rows, is_blank, quoted, refuse_error
from gearxl.reading.names import listed

_OWN_ONLY = ("name", "source", "base", "estimated", "supply", "family", *WEAR_DATA)
# A print is weaker than its solid base, in ways that no data of the base show.
_SOLID_ONLY = ("root_strength", "flank_strength")

_STRONGEST_POLYMER = 400  # MPa
FATIGUE_RATIO = 0.2  # a metal's root limit over its tensile strength, if it has neither
_FLANK_SHARE = 0.7  # the same for the flank, as AGMA's bronzes have; less if its root's is less
_FEW = 3
Fact = TypeVar("Fact")


class CurvesOfKind(NamedTuple):
    """`lenders` gives each material the row whose curve it has, or -1. `users` have a user's."""

    of_rows: Mapping[int, Curve]
    lenders: Ints
    borrowed: Mask
    users: Mask

    def in_use(self, materials: Ints, among: Mask) -> Iterator[tuple[Curve, Mask]]:
        """Each curve that some of these gears have, with those gears."""
        lenders = np.where(among, self.lenders.take(materials), -1)
        for row in np.flatnonzero(np.bincount(lenders.ravel() + 1)[1:]).tolist():
            meter.count(60, materials.size)
            yield self.of_rows[row], lenders == row


class Library:
    """Materials by number, with their blanks filled from their bases.

    The numbers go on past `materials`, for vague names such as "nylon", which carry a warning.
    Number -1 is a blank or unknown material, with no properties.
    """

    def __init__(self, rows: Iterable[Material], curves: CurveTable | None = None) -> None:
        by_key = {material_key(row.name): row for row in rows}
        meter.count_each(len(by_key), 400)
        self.rows, self._own_curves = list(by_key.values()), curves or CurveTable()
        self._numbers = {spelling: number for number, spelling in enumerate(by_key)}
        self._origins, hints = list(range(len(self.rows))), [""] * len(self.rows)
        for spelling, alias in aliases().items():
            if len(alias.materials) == 1 and spelling not in self._numbers:
                origin = self._numbers[material_key(alias.materials[0])]
                self._numbers[spelling] = len(self._origins) if alias.warning else origin
                self._origins += [origin] * bool(alias.warning)
                hints += [alias.warning] * bool(alias.warning)
        self._lineages = [self._lineage(number) for number in range(len(self.rows))]
        self.materials = [self._filled(lineage) for lineage in self._lineages]
        self._entries = [*(self.materials[origin] for origin in self._origins), Material("", {})]
        self.names = [entry.name for entry in self._entries]
        unused = [*self._own_curves.doubts, *self._blame_bad_curves()]
        self.warnings = [
            [
                *filter(None, [hint]),
                *(f"for {entry.name}, {why}" for why in _doubts(entry)),
                *unused,
            ]
            for hint, entry in zip([*hints, ""], self._entries, strict=True)
        ]
        self.warned: Mask = np.array([bool(text) for text in self.warnings])
        self.values = {
            name: np.array([_as_number(name, e.properties.get(name)) for e in self._entries])
            for name, field in PROPERTIES.fields.items()
            if not field.text
        }
        self._curves: dict[str, CurvesOfKind] = {}
        self._facts: dict[object, Any] = {}

    def number(self, cell: object, role: str = "material") -> int:
        if is_blank(cell):
            return -1
        refuse_error(cell, role)
        number = self._numbers.get(material_key(cell))
        if number is None:
            raise GearError(self._unknown(cell), NA)
        if fault := self._entries[number].fault:
            place = "" if named_hardness(cell) else "in the material table, "
            raise GearError(f"{place}{self.names[number]}: {fault}", fault.code)
        if fault := self._curve_faults.get(number):
            raise GearError(f"in the curve table, {fault}", fault.code)
        return number

    def _row_named(self, name: str) -> int:
        number = self._numbers.get(material_key(name))
        return -1 if number is None else self._origins[number]

    def _blame_bad_curves(self) -> list[str]:
        """A curve that cannot be read fails its material, and those based on it.

        One for an unknown material may be a slip of the keys, so every design gets the warnings.
        """
        faults = {self._row_named(name): fault for name, fault in self._own_curves.faults.items()}
        self._curve_faults = {
            number: faults[row]
            for number, origin in enumerate(self._origins if faults else ())
            for row in reversed(self._lineages[origin])
            if row in faults
        }
        named = dict.fromkeys(
            [*(name for name, _ in self._own_curves.curves), *self._own_curves.faults]
        )
        unknown = [name for name in named if self._row_named(name) < 0][:_FEW]
        return [f"a curve is not used: {self._unknown(name)}" for name in unknown]

    def __getitem__(self, number: int) -> Material:
        return self._entries[number]

    def is_(self, column: str, choice: str) -> Mask:
        return self.values[column] == PROPERTIES[column].choices.index(choice)

    def derived(self, fact: Callable[["Library"], Fact]) -> Fact:
        """What follows from each material's own data, worked out once."""
        if fact not in self._facts:
            self._facts[fact] = fact(self)
        return self._facts[fact]

    @cached_property
    def estimated(self) -> dict[str, Mask]:
        """For each column, the materials whose value is assumed, or taken from a base."""
        named = [str(entry.properties.get("estimated", "")).split() for entry in self._entries]
        return {name: np.array([name in each for each in named]) for name in self.values}

    def curves(self, place: str, lubrication: str) -> CurvesOfKind:
        """`place` is "root", "median root" or "flank"."""
        kind = f"{place} {lubrication}"
        if kind not in self._curves:
            ours, own = (
                {self._row_named(name): curve for (name, k), curve in each.items() if k == kind}
                for each in (shipped_curves(), self._own_curves.curves)
            )
            own.pop(-1, None)
            origins, lenders = (
                np.array([*self._origins, -1]),
                self.lenders(ours.keys() | own.keys()),
            )
            borrowed = (lenders >= 0) & (lenders != origins)
            self._curves[kind] = CurvesOfKind(
                ours | own, lenders, borrowed, np.isin(lenders, [*own])
            )
        return self._curves[kind]

    def lenders(self, having: Container[int]) -> Ints:
        """For each material, the first of itself and its bases that is among those rows, or -1.

        A solid lends nothing to a print.
        """

        def lender(number: int) -> int:
            printed = _is_printed(self.materials[number].properties)
            suited = (
                row
                for row in self._lineages[number]
                if row in having and (not printed or _is_printed(self.materials[row].properties))
            )
            return next(suited, -1)

        return np.array([*map(lender, self._origins), -1])

    def tested_roots(self, lubrication: str) -> Floats:
        """The coefficient that gear tests gave each material so lubricated, or NaN."""
        tested = {
            self._row_named(row["material"]): float(row["coefficient"])
            for row in shipped("tested_roots.csv")
            if row["lubrication"] == lubrication
        }
        return np.array([tested.get(row, np.nan) for row in self.lenders(tested).tolist()])

    def pair_friction(self, first: Ints, second: Ints) -> Floats:
        """Dry friction of two polymers, by their numbers; NaN where none is published."""
        published, stand_ins = self._published_friction
        return published[stand_ins[first], stand_ins[second]]

    def pair_wear(self, own: Ints, mate: Ints) -> Floats:
        """The wear factor of one polymer against another; NaN where none is published."""
        published, stand_ins, as_shipped = self._published_wear
        return np.where(as_shipped[own], published[stand_ins[own], stand_ins[mate]], np.nan)

    @cached_property
    def _published_friction(self) -> tuple[Floats, Ints]:
        rows = [(r["one"], r["other"], r["friction"]) for r in shipped("friction.csv")]
        return self._by_pair([*rows, *((other, one, value) for one, other, value in rows)])[:2]

    @cached_property
    def _published_wear(self) -> tuple[Floats, Ints, Mask]:
        """A pairing holds for a material that wears as the library's does, not for other data."""
        rows = [(r["material"], r["mate"], r["wear_factor"]) for r in shipped("pairings.csv")]
        published, stand_ins, names = self._by_pair(rows)
        ours = built_in()

        def as_shipped(entry: Material, name: str) -> bool:
            own, theirs = _wear_data(entry), _wear_data(ours[ours.number(name)])
            return own == theirs or (entry.name == name and not any(own))

        each = zip(self._entries, stand_ins.tolist(), strict=True)
        return published, stand_ins, np.array([n >= 0 and as_shipped(e, names[n]) for e, n in each])

    def _by_pair(self, rows: list[tuple[str, str, str]]) -> tuple[Floats, Ints, list[str]]:
        """A table of the few materials with such data, each material's place in it, and theirs."""
        names = [*dict.fromkeys(name for row in rows for name in row[:2])]
        published = np.full((len(names) + 1,) * 2, np.nan)
        for one, other, value in rows:
            published[names.index(one), names.index(other)] = float(value)
        places = {self._row_named(name): place for place, name in enumerate(names)}
        lineages = (self._lineages[origin] for origin in self._origins)
        stand_ins = [next((places[n] for n in each if n in places), -1) for each in lineages]
        return published, np.array([*stand_ins, -1]), names

    def _lineage(self, number: int) -> list[int]:
        """The row, its base, and so on."""
        lineage = {number: None}
        while base := self.rows[number].properties.get("base"):
            found = self._numbers.get(material_key(base))
            if found is None or (number := self._origins[found]) in lineage:
                break
            lineage[number] = None
        meter.count_each(len(lineage), 60)
        return list(lineage)

    def _filled(self, lineage: list[int]) -> Material:
        own = self.rows[lineage[0]]
        base = own.properties.get("base")
        if base and material_key(base) not in self._numbers:
            return replace(own, unread=(*own.unread, f"its base is an {self._unknown(base)}"))
        filled = dict(own.properties)
        estimated = str(filled.get("estimated", "")).replace(",", " ").split()
        for row in (self.rows[number] for number in lineage[1:]):
            if row.fault:
                return replace(own, fault=GearError(f"its base, {row.name}: {row.fault}"))
            kept = _OWN_ONLY + _SOLID_ONLY * _is_printed(filled)
            taken = {n: v for n, v in row.properties.items() if n not in (*filled, *kept)}
            if "tensile_strength" in filled:
                taken.pop("yield_strength", None)  # or the base's would outrank the row's own
            if "modulus" in filled:
                taken.pop("moist_modulus", None)
            filled |= taken
            estimated += [name for name in taken if PROPERTIES[name].numeric]
        if filled.get("kind") == "polymer":
            filled.setdefault("family", family_of(filled))
        elif "tensile_strength" in filled and filled.get("kind") and "flank_limit" not in filled:
            ratio = _FLANK_SHARE * min(float(filled.get("fatigue_ratio", 1)) / FATIGUE_RATIO, 1)
            filled["flank_limit"] = round(ratio * float(filled["tensile_strength"])) + 0.0
            estimated.append("flank_limit")
        return replace(
            own, properties=filled | ({"estimated": " ".join(estimated)} if estimated else {})
        )

    @cached_property
    def _spellings(self) -> dict[str, str]:
        known = {spelling: alias.name for spelling, alias in aliases().items()}
        return known | {material_key(row.name): row.name for row in self.rows}

    def _unknown(self, cell: object) -> str:
        meter.count_each(1, 300 + len(self.rows))
        spelling = material_key(cell)
        if brand := aliases().get(spelling):
            return f"{quoted(cell)} stands for several materials; name {listed(brand.materials)}"
        meant = probably_meant(spelling, self._spellings)
        mend = "GEAR_MATERIAL() lists the library, and a material table adds to it"
        return f"unknown material {quoted(cell)}; {f'did you mean {meant}?' if meant else mend}"

    def with_rows(self, block: Rows, semicolons: bool = False) -> "Library":
        """A user's row replaces ours of that name, but for the columns that their table lacks."""
        theirs, columns = read_materials(block, semicolons)
        ours = {material_key(row.name): row for row in self.rows}
        merged = (_merged(ours.get(material_key(row.name)), row, columns) for row in theirs)
        return Library([*self.rows, *merged], self._own_curves)

    def knowing(self, cells: Iterable[object]) -> "Library":
        """With a row for each of these names that gives a metal's hardness."""
        named = (cell for cell in cells if isinstance(cell, str) and "b" in cell.lower())
        new = {
            " ".join(cell.split())
            for cell in named
            if material_key(cell) not in self._numbers
            and (found := named_hardness(cell))
            and self._row_named(found[0]) >= 0
        }
        return _with_hardnesses(self, tuple(sorted(new))) if new else self

    @cached_property
    def own_wear(self) -> Mask:
        """The materials with wear data that are not the library's."""
        ours = {_wear_data(material) for material in built_in().materials}
        return np.array([_wear_data(entry) not in ours for entry in self._entries])

    def with_curves(self, block: Rows, semicolons: bool = False) -> "Library":
        return _with_curves(self, tuple(map(tuple, block)), semicolons)


def _is_printed(properties: Mapping[str, float | str]) -> bool:
    return properties.get("form", "solid") != "solid"


def _wear_data(material: Material) -> tuple[object, object]:
    return material.properties.get("wear_factor"), material.properties.get("wear_c")


def _doubts(material: Material) -> list[str]:
    own = material.properties
    strengths = {name: own.get(name, 0) for name in ("tensile_strength", "yield_strength")}
    return [
        *material.unread,
        *(
            f"a {name} of {value:g} MPa is more than any plastic has: were psi meant? Write it so"
            for name, value in strengths.items()
            if own.get("kind") == "polymer" and float(value) > _STRONGEST_POLYMER
        ),
    ]


def _merged(ours: Material | None, theirs: Material, columns: set[str]) -> Material:
    if ours is None or theirs.fault:
        return theirs
    kept = {name: value for name, value in ours.properties.items() if name not in columns}
    merged = kept | dict(theirs.properties)
    if "moist_modulus" in kept and merged.get("modulus") != ours.properties.get("modulus"):
        del merged["moist_modulus"]
    if "estimated" in kept:
        unchanged = (
            n for n in str(kept["estimated"]).split() if merged.get(n) == ours.properties.get(n)
        )
        merged["estimated"] = " ".join(unchanged)
    return replace(theirs, properties=merged)


def _as_number(column: str, value: float | str | None) -> float:
    if isinstance(value, str):
        return float(PROPERTIES[column].choices.index(value))
    return np.nan if value is None else value


@cache
def built_in() -> Library:
    rows = shipped("library.csv")
    return Library(read_materials([list(rows[0]), *(list(row.values()) for row in rows)])[0])


def library_with(block: Rows, semicolons: bool = False) -> Library:
    return _with_rows(tuple(map(tuple, block)), semicolons)


@lru_cache(maxsize=8)
def _with_rows(block: Rows, semicolons: bool) -> Library:
    return built_in().with_rows(block, semicolons)


@lru_cache(maxsize=8)
def _with_curves(library: Library, block: Rows, semicolons: bool) -> Library:
    return Library(library.rows, read_curves(block, semicolons))


@lru_cache(maxsize=16)
def _with_hardnesses(library: Library, names: tuple[str, ...]) -> Library:
    rows = [
        hardened_to(name, library.materials[library._row_named(found[0])], found[1])
        for name in names
        if (found := named_hardness(name))
    ]
    return Library([*library.rows, *rows], library._own_curves)
