"""A formula rewritten so that the engine gives Excel's answer.

Names and table references become A1 ranges, add-in prefixes go, implicit intersection is spelled
out, and what the engine gets wrong is sent to the GX_ functions of `mended`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

from gearxl.functions.catalogue import FUNCTIONS
from gearxl.workbook import references, signatures
from gearxl.workbook.addresses import COLUMNS, ROWS, Area, Position, column_letters, sheet_prefix
from gearxl.workbook.book import MAX_CELLS, Book, Formula, Sheet
from gearxl.workbook.formula import COMPARISONS, MAX_HEIGHT, Incalculable, Node, parse, walk
from gearxl.workbook.mended import REPLACED
from gearxl.workbook.signatures import Wants

_FILE_PREFIX = re.compile(r"^(?:_xl[a-z]+\.)+", re.IGNORECASE)
_LARGE = 100_000  # cells: such a range is mostly empty, and too slow to hand to Python whole
_MAX_NODES = 50_000  # names within names can multiply

_parse = lru_cache(maxsize=1024)(parse)


@dataclass
class Translation:
    """`reads` are the ranges that it names. With `roams` it may read others, as OFFSET does.

    `placed` says that the same formula would translate differently in another cell.
    """

    text: str = ""
    reads: list[tuple[str, Area]] = field(default_factory=list)
    roams: bool = False
    placed: bool = False
    bare_call: bool = False


class Translator:
    def __init__(self, book: Book, engine_knows: Callable[[str], bool]) -> None:
        self.book, self.engine_knows = book, engine_knows
        self.last = {sheet.name: sheet.last() for sheet in book.sheets}
        self.hides_rows = any(sheet.hides_rows for sheet in book.sheets)

    def translate(
        self, sheet: Sheet, position: Position, formula: Formula, tag: str
    ) -> Translation:
        """`tag` is passed first to each Python function, to tell which cell is calling."""
        if formula.data_table:
            raise Incalculable("it is a what-if data table")
        return _Rewrite(self, sheet, position, formula, tag).result()


class _Rewrite:
    def __init__(
        self, translator: Translator, sheet: Sheet, position: Position, formula: Formula, tag: str
    ) -> None:
        self.translator, self.book = translator, translator.book
        self.sheet, self.position, self.formula, self.tag = sheet, position, formula, tag
        self.out = Translation()
        self.offset = formula.offset
        self.open_names: list[str] = []
        self.variables: set[str] = set()
        self.nodes = self.depth = self.ranges = self.large_ranges = 0
        self.clipping = False

    def result(self) -> Translation:
        tree = _parse(self.formula.text)
        is_array = self.formula.extent is not None
        text = self.emit(tree, Wants.ARRAY if is_array else Wants.VALUE)
        if not is_array and tree.kind == "binary" and tree.text in ("+", "-"):
            # Excel takes a final difference that is only rounding noise for zero.
            text = f"GX_SNAP({text},{self.emit(tree.args[1], Wants.VALUE)})"
        else:
            text = f"GX_STORE({self.tag},{text})" if is_array else f"@({text})"
        self.out.bare_call = tree.kind == "call" and _function_name(tree) in FUNCTIONS
        self.out.text = text
        return self.out

    def emit(self, node: Node, wants: Wants) -> str:
        self.nodes += 1
        self.depth += 1
        if self.nodes > _MAX_NODES or self.depth > MAX_HEIGHT:
            raise Incalculable("its defined names are nested past the limit")
        text = _EMITTERS[node.kind](self, node, wants)
        self.depth -= 1
        return text

    def literal(self, node: Node, wants: Wants) -> str:
        return node.text

    def cells(self, sheet: str, area: Area, wants: Wants) -> str:
        prefix = "" if sheet == self.sheet.name else sheet_prefix(sheet)
        if area.size > 1 and wants is Wants.VALUE:
            self.out.placed = True
            row = self.position[0] if area.bottom > area.top else area.top
            column = self.position[1] if area.right > area.left else area.left
            if not area.holds((row, column)):
                return "#VALUE!"
            area = Area(row, column, row, column)
        if area.size > _LARGE and self.clipping:
            rows, columns = self.translator.last[sheet]
            bottom, right = (
                min(area.bottom, max(rows, area.top)),
                min(area.right, max(columns, area.left)),
            )
            area = area._replace(bottom=bottom, right=right)
            if area.size > MAX_CELLS:
                raise Incalculable(f"a range of it is past the limit of {MAX_CELLS:,} cells")
        self.out.reads.append((sheet, area))
        self.ranges += area.size > 1
        self.large_ranges += area.size > _LARGE
        if area.shape[0] == ROWS:
            return f"{prefix}{column_letters(area.left)}:{column_letters(area.right)}"
        return (
            f"{prefix}{area.top}:{area.bottom}" if area.shape[1] == COLUMNS else f"{prefix}{area}"
        )

    def area(self, node: Node, wants: Wants) -> str:
        try:
            area = Area.parse(node.text, self.offset)
        except ValueError:
            return self.name(node, wants)  # such as ZZZ1, which lies outside the sheet
        if self.offset != (0, 0) or self.open_names:
            self.out.placed |= area != Area.parse(
                node.text, (self.offset[0] + 1, self.offset[1] + 1)
            )
        sheet = references.sheet_of(self.book, node, self.sheet) if node.sheet else self.sheet
        return self.cells(sheet.name, area, wants) if sheet else "#REF!"

    def table(self, node: Node, wants: Wants) -> str:
        references.sheet_of(self.book, node, self.sheet)
        self.out.placed |= bool(re.search(r"^\[|@|#this row", node.text, re.IGNORECASE))
        return self.cells(
            *references.table_area(self.book, node.text, self.sheet, self.position), wants
        )

    def name(self, node: Node, wants: Wants) -> str:
        name = node.text.casefold()
        if name in ("true", "false") or name in self.variables or name.startswith("_xlpm."):
            return node.text
        scope = references.sheet_of(self.book, node, self.sheet) or self.sheet
        text = references.name_text(self.book, name, scope)
        if text is None:
            if name in self.book.tables:
                return self.table(node._replace(text=f"{name}[]"), wants)
            raise Incalculable(f"the name {node.text} is not defined")
        if name in self.open_names:
            raise Incalculable(f"the name {node.text} is a circular reference")
        tree = _parse(text)
        # A name's relative references are stored as seen from A1.
        outer, self.offset = self.offset, (self.position[0] - 1, self.position[1] - 1)
        self.open_names.append(name)
        if tree.kind in ("area", "table", "name", "number", "text"):
            inner = self.emit(tree, wants)
        else:
            inner = f"({self.emit(tree, Wants.ARRAY)})"
            inner = f"@{inner}" if wants is Wants.VALUE else inner
        self.open_names.pop()
        self.offset = outer
        return inner

    def spill(self, node: Node, wants: Wants) -> str:
        before = len(self.out.reads)
        self.emit(node.args[0], Wants.ARRAY)
        if len(self.out.reads) != before + 1:
            raise Incalculable("its # follows something other than a cell")
        name, anchor = self.out.reads[-1]
        formula = (self.book.sheet(name) or self.sheet).formulas.get((anchor.top, anchor.left))
        return self.cells(name, formula.extent or anchor, wants) if formula else "#REF!"

    def group(self, node: Node, wants: Wants) -> str:
        return f"({self.emit(node.args[0], wants)})"

    def sign(self, node: Node, wants: Wants) -> str:
        if node.text == "@":
            return self.single(node.args[0])
        operand = self.emit(node.args[0], _operand(wants))
        return f"{operand}%" if node.kind == "percent" else f"{node.text}{operand}"

    def single(self, node: Node) -> str:
        if node.kind in ("area", "table", "name"):
            return self.emit(node, Wants.VALUE)
        return f"@({self.emit(node, Wants.ARRAY)})"

    def as_text(self, node: Node, wants: Wants) -> str:
        text = self.emit(node, wants)
        is_text = node.kind in ("text", "skipped") or (node.kind, node.text) == ("binary", "&")
        return text if is_text else f"GX_TEXT({text})"

    def binary(self, node: Node, wants: Wants) -> str:
        if node.text == ":":
            self.out.roams = True
            joined = ":".join(self.emit(arg, Wants.RANGE) for arg in node.args)
            return f"@({joined})" if wants is Wants.VALUE else joined
        wants, large = _operand(wants), self.large_ranges
        if node.text == "&":
            return f"{self.as_text(node.args[0], wants)}&{self.as_text(node.args[1], wants)}"
        left, right = self.emit(node.args[0], wants), self.emit(node.args[1], wants)
        with_text = "text" in (node.args[0].kind, node.args[1].kind)
        if node.text in COMPARISONS and not with_text and self.large_ranges == large:
            return f'GX_COMPARE("{node.text}",{left},{right})'
        return f"{left}{node.text}{right}"

    def call(self, node: Node, wants: Wants) -> str:
        name = _function_name(node)
        if name in ("SINGLE", "ANCHORARRAY") and len(node.args) == 1:
            return self.single(node.args[0]) if name == "SINGLE" else self.spill(node, wants)
        if name in FUNCTIONS:
            return self.gear_call(name, node, wants)
        self.refuse_unknown(name, node)
        self.out.roams |= name in ("OFFSET", "INDIRECT")
        if name in ("LET", "LAMBDA"):
            declared = node.args[:-1:2] if name == "LET" else node.args[:-1]
            self.variables |= {arg.text.casefold() for arg in declared}
        args, before = [], self.ranges
        for position, arg in enumerate(node.args):
            emit = self.as_text if position in signatures.TEXT_TAKING.get(name, ()) else self.emit
            args.append(emit(arg, signatures.wanted(name, position, wants)))
            if name == "IF" and position == 0 and self.ranges > before:
                self.refuse_doubtful_if(wants, arg)
        text = f"GX_{name}_AS_EXCEL({self.tag}," if name in REPLACED else f"{name}("
        text += ",".join(args) + ")"
        return f"@({text})" if wants is Wants.VALUE and name in signatures.REFERRING else text

    def gear_call(self, name: str, node: Node, wants: Wants) -> str:
        inner = Wants.ARRAY if wants is Wants.ARRAY else Wants.RANGE
        outer, self.clipping = self.clipping, True
        # The engine would pass a skipped argument as 0.
        args = ['""' if arg.kind == "skipped" else self.emit(arg, inner) for arg in node.args]
        self.clipping = outer
        return f"{name}({','.join([self.tag, *args])})"

    def refuse_unknown(self, name: str, node: Node) -> None:
        known = name in REPLACED or name.casefold() in self.variables
        if node.sheet or not (known or self.translator.engine_knows(name)):
            raise Incalculable(f"the function {name} is unknown, or belongs to another add-in")
        if name in signatures.NEED_EXCEL:
            raise Incalculable(f"the function {name} needs Excel itself")
        if name in ("SUBTOTAL", "AGGREGATE") and self.translator.hides_rows:
            raise Incalculable(f"{name} depends on which rows are hidden")

    def refuse_doubtful_if(self, wants: Wants, condition: Node) -> None:
        """Inside SUMPRODUCT, Excel's IF takes a range whole only in an array formula."""
        ordinary = self.formula.extent is None and not self.open_names
        if ordinary and wants is Wants.ARRAY and not any(n.kind == "call" for n in walk(condition)):
            raise Incalculable("its IF tests a range, so it must be entered as an array formula")


def _function_name(node: Node) -> str:
    return _FILE_PREFIX.sub("", node.text).upper()


def _operand(wants: Wants) -> Wants:
    return Wants.ARRAY if wants is Wants.ARRAY else Wants.VALUE


_EMITTERS: dict[str, Callable[[_Rewrite, Node, Wants], str]] = {
    **dict.fromkeys(("number", "text", "error", "array", "skipped"), _Rewrite.literal),
    "area": _Rewrite.area,
    "table": _Rewrite.table,
    "name": _Rewrite.name,
    "spill": _Rewrite.spill,
    "group": _Rewrite.group,
    "sign": _Rewrite.sign,
    "percent": _Rewrite.sign,
    "binary": _Rewrite.binary,
    "call": _Rewrite.call,
}
