"""The #N/A that a workbook asks for, so that a chart leaves a point out."""

import re

from gearxl.xlsx.addresses import Area, full_name
from gearxl.xlsx.book import Book, Sheet
from gearxl.xlsx.names import plain_area
from gearxl.xlsx.package import Package

_GAP = "#N/A"  # with no words after it, as a GEAR_ call's would have
_CALLS_NA = re.compile(r"(?<![\w.])NA\(\)", re.IGNORECASE)


def without_gaps(
    errors: list[tuple[str, str]], package: Package, book: Book
) -> list[tuple[str, str]]:
    """A gap is a formula that gives NA() in a hidden column, where a chart plots it."""
    if all(words != _GAP for _, words in errors):
        return errors
    gaps = set()
    with package.reading():
        for sheet, areas in _plotted(package, book).items():
            hidden = _hidden_columns(package, sheet)
            gaps |= {
                (full_name(sheet.name, position), _GAP)
                for position, formula in sheet.formulas.items()
                if formula.extent is None
                and any(position[1] in columns for columns in hidden)
                and _CALLS_NA.search(formula.text)
                and any(area.holds(position) for area in areas)
            }
    return [error for error in errors if error not in gaps]


def _plotted(package: Package, book: Book) -> dict[Sheet, set[Area]]:
    areas: dict[Sheet, set[Area]] = {}
    for part in package.parts:
        if "/charts/chart" in part and part.endswith(".xml"):
            for reference in package.xml(part).iter("{*}f"):
                if found := plain_area(book, reference.text or ""):
                    areas.setdefault(found[0], set()).add(found[1])
    return areas


def _hidden_columns(package: Package, sheet: Sheet) -> list[range]:
    # They stand before the cells, so a sheet that has them is not read to its end.
    if not package.count(sheet.part, b"cols>")[0]:
        return []
    for columns in package.stream(sheet.part, "cols"):
        hidden = (each for each in columns if each.get("hidden") in ("1", "true"))
        return [range(int(each.get("min")), int(each.get("max")) + 1) for each in hidden]
    return []
