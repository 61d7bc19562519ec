"""Building gearxl.xlam from the installed xlwings, and putting it where Excel loads it."""

import os
import sys
from importlib import metadata
from pathlib import Path

from lxml import etree

from gearxl import __version__
from gearxl.functions.catalogue import FUNCTIONS
from gearxl.hosts.excel import launch
from gearxl.hosts.excel import vba as excel_vba
from gearxl.hosts.excel.project import with_our_vba
from gearxl.hosts.installation import Installed, contents, remove
from gearxl.hosts.parameters import parameters
from gearxl.hosts.sources import source
from gearxl.reading.cells import GearError
from gearxl.xlsx.atomic_files import write_bytes
from gearxl.xlsx.book import read_book
from gearxl.xlsx.package import Element, Package, add_child, serialised
from gearxl.xlsx.patch import patch_sheet

NAME = "Excel"
FILE = "gearxl.xlam"
_SETTINGS = "gearxl.conf"
_KEYS = ("INTERPRETER_WIN", "GEARXL", "XLWINGS", "COMMAND", "DLL_FOLDER")
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"
_ARGUMENT_HELP = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"


def default_folder() -> Path | None:
    if sys.platform != "win32" or "APPDATA" not in os.environ:
        return None
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART")


def install(folder: Path) -> Path:
    path = folder / FILE
    if path.exists() and inspect(folder) is None:
        raise GearError(f"{path} exists and is not gearxl's add-in; move it away first")
    addin = build(sys.executable)
    folder.mkdir(parents=True, exist_ok=True)
    write_bytes(path, addin)
    return path


def uninstall(folder: Path) -> list[Path]:
    if inspect(folder) is None:
        return []
    remove(folder / FILE)
    return [folder / FILE]


def inspect(folder: Path) -> Installed | None:
    data = contents(folder / FILE)
    try:
        sheet = read_book(Package(data, FILE)).sheet(_SETTINGS) if data else None
    except GearError:
        return None
    if sheet is None:
        return None
    stored = [str(sheet.values.get((row, 2), "")) for row in range(1, len(_KEYS) + 1)]
    python, gearxl, xlwings, command, dll_folder = stored
    return Installed(python, gearxl, xlwings, command, dll_folder, outdated=not command)


def build(python: str) -> bytes:
    xlwings = metadata.version("xlwings")
    stored = python, __version__, xlwings, launch.command(python), str(launch.dll_folder())
    package = Package(with_our_vba(xlwings), "xlwings' add-in template")
    book = read_book(package)
    cells = {
        (row, column): text
        for row, entry in enumerate(zip(_KEYS, stored, strict=True), 1)
        for column, text in enumerate(entry, 1)
    }
    sheet, workbook = package.xml(book.sheets[0].part), package.xml(book.part)
    sheet.find("{*}sheetData").clear()
    patch_sheet(sheet, cells, cells, {})
    _describe(workbook)
    (ribbon,) = package.related("", "extensibility")
    return package.changed(
        {
            book.sheets[0].part: serialised(sheet),
            book.part: serialised(workbook),
            ribbon: source("excel/ribbon.xml").encode(),
        }
    )


def _describe(workbook: Element) -> None:
    """The Function Wizard's category and argument help, as Excel stores them."""
    sheets = workbook.find("{*}sheets")
    sheets[0].set("name", _SETTINGS)
    for unwanted in [
        *workbook.findall("{*}AlternateContent"),
        *workbook.findall("{*}definedNames"),
    ]:
        workbook.remove(unwanted)  # the template author's path, and an empty list
    groups = add_child(workbook, "functionGroups", builtInGroupCount=str(excel_vba.CATEGORY - 1))
    add_child(groups, "functionGroup", name="gearxl")
    sheets.addnext(groups)
    extensions = workbook.find("{*}extLst")
    extension = add_child(extensions, "ext", uri=_ARGUMENT_HELP)
    names = etree.SubElement(extension, f"{{{_X14}}}definedNames", nsmap={"x14": _X14})
    for function in FUNCTIONS.values():
        texts = parameters(function).values()
        entry = add_child(names, "definedName", name=function.name)
        listing = add_child(entry, "argumentDescriptions", count=str(len(texts)))
        for index, text in enumerate(texts):
            add_child(listing, "argumentDescription", text, index=str(index))
