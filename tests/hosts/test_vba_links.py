"""Binding a workbook's calls to the add-in, in pyopenvba's model of Excel.

The model lacks LinkSources, ChangeLink, ProtectedViewWindows and Replace in an array formula, so
those are stood in for.
"""

from dataclasses import replace

import pytest
from pyopenvba.apps.excel._model import Range, Workbook
from pyopenvba.interpreter import EMPTY
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import error

from gearxl.template import workbook as template
from tests.books import make, values, with_rows
from tests.hosts.vba_runner import to_vba

CALL = 'GEAR_MATERIAL("PA6","modulus")'
COLLEAGUES = r"C:\Users\Kollege\AppData\Roaming\Microsoft\Excel\XLSTART\gearxl.xlam"
NO_CALLS = {"B1": "=1+1", "B2": '="GEAR_LIFE("&1', "B3": "=MY_GEAR_LIFE(1)+GEAR_RATIO(2)"}
NO_CALLS |= {"B4": "see GEAR_LIFE()"}


@pytest.fixture
def entered(monkeypatch):
    """(property, address) of every formula that the VBA enters."""
    log = []

    def logging(spec):
        def setter(cells, value):
            spec.setter(cells, value)
            log.append((spec.name, cells.vba_get("Address", [False, False])))

        return replace(spec, setter=setter)

    def replace_in(cells, what, replacement, *options):
        assert list(options[:3]) == [2, 1, False]  # the Find dialog keeps these: its usual ones
        first = cells.sheet.cell(cells.first.top, cells.first.left)
        first.formula = first.formula.replace(what, replacement)
        log.append(("Replace", cells.vba_get("Address", [False, False])))

    members = Range._vba_members
    for name in ("formula", "formula2", "formulaarray"):
        monkeypatch.setitem(members, name, logging(members[name]))
    monkeypatch.setitem(members, "replace", replace(members["replace"], getter=replace_in))
    return log


def told(excel):
    return [dialog[1] for dialog in excel.app.dialogs]


@pytest.fixture
def opened(excel, monkeypatch, tmp_path):
    def sources(book, _):
        return to_vba(book.links) if book.links else EMPTY

    def change(book, old, new, _):
        book.links[book.links.index(old)] = new

    for name, work in (("LinkSources", sources), ("ChangeLink", change)):
        spec = MemberSpec(name, "method", work, varargs=True)
        monkeypatch.setitem(Workbook._vba_members, name.lower(), spec)

    def open_book(data, links=(), event=True):
        (tmp_path / "book.xlsx").write_bytes(data)
        book = excel.app.open_workbook(tmp_path / "book.xlsx")
        book.links = list(links)
        if event:
            excel.raise_event("host_WorkbookOpen", book)
        return book

    return open_book


def test_bare_calls_are_entered_again_on_opening(excel, opened, entered):
    long = f'={CALL}&"{"x" * 250}"'
    cells = {"A1": f"={CALL}", "A2": f"=_xludf.{CALL}", "T!C1:D2": f"={CALL}", "T!F1:F2": long}
    book = opened(make(cells | NO_CALLS))
    assert sorted(entered) == [
        ("Formula2", "A1"),
        ("Formula2", "A2"),
        ("FormulaArray", "C1:D2"),
        ("Replace", "F1:F2"),
    ]
    assert excel.app.sheet(1, workbook=book).formula("A2") == f"={CALL}"
    application = excel.app.application
    assert (book.saved, application.enable_events, application.calculation) == (True, True, -4105)


def test_a_workbook_that_was_open_first_is_mended_too(excel, opened, entered):
    opened(make({"A1": f"={CALL}"}), event=False)
    excel.raise_event("Workbook_Open")
    assert entered == [("Formula2", "A1")]


def test_after_enable_editing_it_waits_until_the_workbook_is_activated(
    excel, opened, entered, protected
):
    protected += ["other.xlsx", "Book.xlsx"]
    book = opened(make({"A1": f"={CALL}"}))
    excel.raise_event("host_WorkbookActivate", excel.app.add_workbook())
    assert entered == []
    for _ in range(2):
        excel.raise_event("host_WorkbookActivate", book)
    assert (entered, book.saved, told(excel)) == ([("Formula2", "A1")], True, [])


def test_another_file_in_protected_view_delays_nothing(opened, entered, protected):
    protected.append("other.xlsx")
    opened(make({"A1": f"={CALL}"}))
    assert entered == [("Formula2", "A1")]


@pytest.mark.parametrize("member", ["Saved", "Worksheets"])
def test_a_failure_on_opening_is_told(excel, opened, monkeypatch, member):
    def refused(*_):
        raise error(1004, "not now")

    book = opened(make({"A1": f"={CALL}"}), event=False)
    monkeypatch.setitem(
        Workbook._vba_members, member.lower(), MemberSpec(member, "property", refused)
    )
    excel.raise_event("host_WorkbookOpen", book)
    assert told(excel) == [
        "gearxl could not mend book.xlsx: not now\nClick Mend links to try again."
    ]
    assert excel.app.application.enable_events


@pytest.mark.parametrize("alerts", [True, False])
def test_what_stays_unbound_on_opening_is_told_unless_alerts_are_off(excel, opened, alerts):
    excel.app.application.vba_set("DisplayAlerts", alerts)
    opened(make({"A1:A1": f'={CALL}&"{"x" * 250}"'}))
    assert ["Not mended: S!A1" in said for said in told(excel)] == [True] * alerts


def test_a_long_array_formula_loses_its_mark_or_is_named(excel, opened, entered):
    long = f'=_xludf.{CALL}&"{"x" * 250}'
    book = opened(make({"A1:A2": f'{long}"', "B1:B2": f'{long}_xludf.GEAR_"'}))
    sheet = excel.app.sheet(1, workbook=book)
    assert sheet.formula("A1") == f'{long}"'.replace("_xludf.", "")
    assert sheet.formula("B1") == f'{long}_xludf.GEAR_"'
    assert "again: 1.\nNot mended: S!B1\n" in told(excel)[0]


def test_a_colleagues_path_is_mended(excel, opened):
    others = [r"C:\prices.xlsx", r"C:\notgearxl.xlam"]
    book = opened(make({"A1": "=modulus"}, {"modulus": CALL}), [COLLEAGUES, *others])
    assert book.links == [excel.addin.vba_get("FullName"), *others]
    assert "entered again: 1." in excel.click("GearxlMendLinks")


def test_a_workbook_without_a_call_is_never_changed(excel, opened, entered):
    book = opened(make(NO_CALLS), [COLLEAGUES])
    assert "has no GEAR_ call" in excel.click("GearxlMendLinks")
    assert (entered, book.links, book.saved, excel.starts) == ([], [COLLEAGUES], True, 0)


def test_bound_calls_are_not_calculated_again_on_opening(excel, opened, entered):
    rows = f'<row r="1"><c r="A1"><f>{CALL}</f><v>2000</v></c>'
    rows += f'<c r="B1" t="e"><f>{CALL}</f><v>#NAME?</v></c></row>'
    opened(with_rows(rows), [excel.addin.vba_get("FullName")])
    assert entered == [("Formula2", "B1")]


def test_without_python_the_stored_results_stay(excel, opened, entered):
    excel.dll.starts = False
    opened(make({"A1": f"={CALL}"}))
    assert "gearxl doctor" in told(excel)[0]
    assert ("gearxl doctor" in excel.click("GearxlMendLinks"), entered) == (True, [])
    excel.dll.starts = True
    excel.click("GearxlRestartPython")
    assert entered == [("Formula2", "A1")]


def test_what_cannot_be_mended_is_named(excel, opened):
    opened(make({"A1:A1": f'={CALL}&"{"x" * 250}"', "T!A1": f"={CALL}"}))
    assert "again: 1.\nNot mended: S!A1\n" in excel.click("GearxlMendLinks")


def test_an_older_excel_enters_plain_formulas_and_leaves_protected_ones(
    excel, opened, entered, monkeypatch
):
    def unknown(_):
        raise error(438)

    monkeypatch.setitem(Range._vba_members, "formula2", MemberSpec("Formula2", "property", unknown))
    cells = {"A1": f"={CALL}", "T!B2": f"={CALL}"}
    opened(make(cells, then=lambda book: book["S"].protection.enable()))
    assert entered == [("Formula", "B2")]
    assert "Not mended: S!A1\nUnprotect" in excel.click("GearxlMendLinks")


def test_every_call_of_the_template_is_entered_again(excel, opened, entered):
    data = template.build()
    formulas = [
        getattr(cell.value, "text", cell.value)
        for sheet in values(data, formulas=True)
        for row in sheet
        for cell in row
        if cell.data_type == "f"
    ]
    opened(data, event=False)
    assert "Not mended" not in excel.click("GearxlMendLinks")
    assert len(entered) == sum("GEAR_" in formula for formula in formulas) > 0
