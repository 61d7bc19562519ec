"""xlwings' add-in template, with its VBA project made ours."""

import struct
import tempfile
import zipfile
from importlib import metadata
from io import BytesIO
from pathlib import Path

from gearxl.hosts.excel import vba as excel_vba
from gearxl.hosts.sources import source
from gearxl.xlsx.package import Package, serialised

_NAME = b"gearxl"
_PROJECT, _PROPERTIES = "xl/vbaProject.bin", "docProps/core.xml"
_NAME_RECORD = 4  # PROJECTNAME, in [MS-OVBA]


def with_our_vba(xlwings: str) -> bytes:
    """None of xlwings' own VBA stays: it lets the active workbook choose what Python runs."""
    from pyopenvba import ExcelFile
    from pyopenvba.vba import VBAModuleKind

    template = metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")
    with tempfile.TemporaryDirectory() as folder, ExcelFile(str(template)) as addin:
        project = addin.vba_project()
        for name in project.module_names():
            if name != "ThisWorkbook" and not name.startswith("Sheet"):
                project.delete_module(name)
        addin.set_module("ThisWorkbook", source("excel/ThisWorkbook.cls").replace("\n", "\r\n"))
        for kind, modules in (
            (VBAModuleKind.standard, excel_vba.standard_modules()),
            (VBAModuleKind.other, excel_vba.class_modules(xlwings)),
        ):
            for name, code in modules.items():
                project.add_module(name, code.replace("\n", "\r\n"), kind=kind)
        addin.remove_reference("MSForms")  # unused, and it holds a path of the template's author
        draft = Path(folder, "draft.xlam")
        addin.save(draft)
        package = Package(draft.read_bytes(), "xlwings' add-in template")
    properties = package.xml(_PROPERTIES)
    for person in properties.iter("{*}creator", "{*}lastModifiedBy"):
        person.text = _NAME.decode()
    with zipfile.ZipFile(BytesIO(package.data)) as archive:
        renamed = _renamed(archive.read(_PROJECT), project.name.encode())
    return package.changed({_PROJECT: renamed, _PROPERTIES: serialised(properties)})


def _renamed(project: bytes, old: bytes) -> bytes:
    """pyopenvba cannot rename a project. The name stands in two streams, which must agree."""
    from pyopenvba.cfb import CFB
    from pyopenvba.vba import compress, decompress

    file = CFB.from_bytes(project)
    records = [struct.pack("<HI", _NAME_RECORD, len(name)) + name for name in (old, _NAME)]
    listing = decompress(file.get_stream_in_storage("VBA", "dir")).replace(*records, 1)
    file.write_stream_in_storage("VBA", "dir", compress(listing))
    lines = [b'\nName="%s"' % name for name in (old, _NAME)]
    file.write_stream("PROJECT", file.get_stream("PROJECT").replace(*lines, 1))
    return file.to_bytes()
