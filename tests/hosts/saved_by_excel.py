"""A workbook whose GEAR_ calls are stored as Excel stores the calls of an add-in."""

import re

from tests.books import edited, parts, zipped

_KIND = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PART = "externalLinks/externalLink1.xml"
_URLS = (
    '<xxl21:alternateUrls xmlns:xxl21="http://schemas.microsoft.com/office/spreadsheetml/2021/'
    'extlinks2021"><xxl21:absoluteUrl r:id="rId2"/></xxl21:alternateUrls>'
)
_METADATA = (
    f'<metadata xmlns="{_MAIN}" xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/'
    'dynamicarray"><metadataTypes count="1"><metadataType name="XLDAPR" '
    'minSupportedVersion="120000" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"><xda:dynamicArrayProperties fDynamic="1" '
    'fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def saved_by_excel_365(data):
    """Each call may spill, and the link has a path from the drive's root beside its whole one."""
    contents = parts(saved_by_excel(data))

    def dynamic(cell):
        head = cell[3] or b' t="array" ref="%s"' % cell[1]
        return b'<c r="%s"%s cm="1"><f%s>' % (cell[1], cell[2], head)

    for part in [name for name in contents if name.startswith("xl/worksheets/s")]:
        calling = rb'<c r="(\w+)"([^>]*)><f( [^>]*)?>(?=[^<]*\[1\]!GEAR_)'
        contents[part] = re.sub(calling, dynamic, contents[part])
    data = zipped(contents | {"xl/metadata.xml": _METADATA})
    targets = "xl/externalLinks/_rels/externalLink1.xml.rels"
    data = edited(data, 'Id="rId1"', 'Id="rId2"', targets)
    for part, end, addition in (
        (f"xl/{_PART}", "<sheetNames>", _URLS),
        (targets, "</Relationships>", f'<Relationship Id="rId1" Type="{_KIND}/externalLinkPath" '
         'TargetMode="External" Target="/Users/Kollege%202/XLSTART/gearxl.xlam"/>'),
        ("[Content_Types].xml", "</Types>",
         f'<Override PartName="/xl/metadata.xml" ContentType="{_CONTENT}.sheetMetadata+xml"/>'),
        ("xl/_rels/workbook.xml.rels", "</Relationships>",
         f'<Relationship Id="meta" Type="{_KIND}/sheetMetadata" Target="metadata.xml"/>'),
    ):  # fmt: skip
        data = edited(data, end, addition + end, part)
    return data


def saved_by_excel(data):
    contents, called = parts(data), set()

    def linked(formula):
        def call(found):
            called.update([found[1]] if found[1] else [])
            return b"[1]!" + found[0] if found[1] else found[0]

        return formula[1] + re.sub(rb'"[^"]*"|\b(GEAR_\w+)\(', call, formula[2])

    for part in [name for name in contents if re.match("xl/work(sheets/s|book.xml)", name)]:
        contents[part] = re.sub(rb"(<(?:f|definedName)\b[^>]*>)([^<]*)", linked, contents[part])
    names = "".join(f'<definedName name="{name.decode()}"/>' for name in sorted(called))
    contents[f"xl/{_PART}"] = (
        f'<externalLink xmlns="{_MAIN}"><externalBook xmlns:r="{_KIND}" r:id="rId1">'
        f'<sheetNames><sheetName val="gearxl.conf"/></sheetNames>'
        f"<definedNames>{names}</definedNames></externalBook></externalLink>"
    )
    contents["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_KIND}/externalLinkPath" TargetMode="External" '
        'Target="file:///C:\\Users\\Kollege%202\\XLSTART\\gearxl.xlam"/></Relationships>'
    )
    listed = f'<externalReference xmlns:r="{_KIND}" r:id="link"/>'
    data = zipped(contents)
    for part, end, addition in (
        ("[Content_Types].xml", "</Types>", f'<Override PartName="/xl/{_PART}" '
         f'ContentType="{_CONTENT}.externalLink+xml"/>'),
        ("xl/_rels/workbook.xml.rels", "</Relationships>",
         f'<Relationship Id="link" Type="{_KIND}/externalLink" Target="{_PART}"/>'),
    ):  # fmt: skip
        data = edited(data, end, addition + end, part)
    references = f"</sheets><externalReferences>{listed}</externalReferences>"
    return edited(data, "</sheets>", references, "xl/workbook.xml")
