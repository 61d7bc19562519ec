"""Small workbooks for tests, made and read back with openpyxl."""

import zipfile
from io import BytesIO

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from gearxl.recalc.refresh import Recalculation
from gearxl.xlsx.package import Package

SHEET = "xl/worksheets/sheet1.xml"


def make(cells, names=None, then=None):
    """A key with a colon is an array formula's extent. The first sheet is S."""
    workbook = openpyxl.Workbook()
    workbook.active.title = "S"
    for address, value in cells.items():
        title, _, cell = address.rpartition("!")
        title = title or "S"
        sheet = workbook[title] if title in workbook else workbook.create_sheet(title)
        sheet[cell.split(":")[0]] = ArrayFormula(cell, value) if ":" in cell else value
    for name, text in (names or {}).items():
        workbook.defined_names[name] = DefinedName(name, attr_text=text)
    if then:
        then(workbook)
    data = BytesIO()
    workbook.save(data)
    return data.getvalue()


def parts(data):
    with zipfile.ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(contents):
    data = BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return data.getvalue()


def edited(data, old, new, part=SHEET):
    contents = parts(data)
    assert old.encode() in contents[part], contents[part]
    return zipped(contents | {part: contents[part].replace(old.encode(), new.encode())})


def with_rows(rows):
    return edited(make({"A1": 1}), '<row r="1"><c r="A1" t="n"><v>1</v></c></row>', rows)


def with_link(data, target, content):
    """One more link to another file, with the copy that Excel keeps of it."""
    contents, kind = (
        parts(data),
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    )
    number = 1 + sum(name.startswith("xl/externalLinks/external") for name in contents)
    name = f"externalLink{number}.xml"
    contents[f"xl/externalLinks/{name}"] = f"<externalLink>{content}</externalLink>"
    contents[f"xl/externalLinks/_rels/{name}.rels"] = (
        f'<Relationships><Relationship Id="a" Target="{target}" TargetMode="External"/>'
        "</Relationships>"
    )
    link = (
        f'<Relationship Id="e{number}" Type="{kind}/externalLink" Target="externalLinks/{name}"/>'
    )
    data = edited(zipped(contents), "</Rel", f"{link}</Rel", "xl/_rels/workbook.xml.rels")
    end = "</externalReferences>"
    if number == 1:
        data = edited(data, "</sheets>", f"</sheets><externalReferences>{end}", "xl/workbook.xml")
    entry = f'<externalReference xmlns:r="{kind}" r:id="e{number}"/>'
    return edited(data, end, entry + end, "xl/workbook.xml")


def values(data, formulas=False):
    source = BytesIO(data) if isinstance(data, bytes) else data
    return openpyxl.load_workbook(source, data_only=not formulas, keep_links=False)


def recalculated(data):
    """The first sheet's cached values, and the outcome."""
    done = Recalculation(Package(data, "test.xlsx"))
    return values(done.workbook()).worksheets[0], done.outcome


def assert_same(ours, theirs):
    """Every cell of one openpyxl workbook has its value in the other."""
    cells = [cell for sheet in ours for row in sheet for cell in row]
    for cell in cells:
        expected = cell.value
        if isinstance(expected, float):
            expected = pytest.approx(expected, rel=1e-9, abs=1e-15)
        assert theirs[cell.parent.title][cell.coordinate].value == expected, cell
    assert any(cell.value for cell in cells)


def hidden_columns(sheet):
    spans = (each for each in sheet.column_dimensions.values() if each.hidden)
    return {column for each in spans for column in range(each.min, each.max + 1)}
