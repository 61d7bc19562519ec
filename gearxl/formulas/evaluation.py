"""Working out one formula's tree: its references, names and operators.

Each step takes `arrays`. Without it, a range in place of a single value gives its cell in the
formula's own row or column, as in any formula that was not entered as an array.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from gearxl.formulas import effort, references
from gearxl.formulas.arrays import Array, attempt, for_each
from gearxl.formulas.cell_store import SheetCells
from gearxl.formulas.coercion import REF, Failure, require, storable
from gearxl.formulas.filled_down import parsed
from gearxl.formulas.noise import ROUNDING, Shake, cancels
from gearxl.formulas.operators import BINARY, FINAL, UNARY
from gearxl.formulas.references import Reference, Union, contents, first_cell
from gearxl.formulas.sites import Site
from gearxl.formulas.syntax import Incalculable, Node
from gearxl.formulas.table_references import table_area
from gearxl.reading.cells import VALUE, CellError
from gearxl.xlsx.addresses import Area, Position
from gearxl.xlsx.book import Book

Nodes = tuple[Node, ...]
Form = Callable[["Evaluation", Nodes, bool], Any]  # a function, given its arguments unevaluated

_area = lru_cache(maxsize=1 << 14)(Area.parse)


@dataclass
class Surroundings:
    """What the formulas of a calculation share. `sheets` are keyed by book and lower-case name."""

    book: Book
    functions: Mapping[str, Form]
    outside: Mapping[str, Form]
    shake: Shake | None = None
    sheets: dict[tuple[int, str], SheetCells] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for book in (self.book, *self.book.links):
            for sheet in book.sheets:
                self.sheets[id(book), sheet.name.casefold()] = SheetCells(book, sheet)

    def sheet(self, book: Book, name: str) -> SheetCells:
        cells = self.sheets.get((id(book), name.casefold()))
        if cells is None and book is not self.book:
            raise Incalculable("it links to another file, of which the workbook keeps no copy")
        if cells is None:
            raise Failure(REF)
        return cells


@dataclass(slots=True)
class Evaluation:
    """`offset` moves relative references. `names` are the defined names now being worked out."""

    around: Surroundings
    site: Site
    book: Book
    offset: Position
    slots: tuple[str, ...] = ()
    variables: Mapping[str, Any] = field(default_factory=dict)
    names: tuple[str, ...] = ()

    def result(self) -> Any:
        tree, self.slots = parsed(self.site.formula.text)
        effort.spend(len(self.site.formula.text) + 4 * len(self.slots))
        arrays = self.site.formula.extent is not None
        whole = (
            self.binary(tree, arrays, True) if tree.kind == "binary" else self.operand(tree, arrays)
        )
        value = self.narrowed(whole, arrays)
        return value if arrays else first_cell(value)

    def operand(self, node: Node, arrays: bool) -> Any:
        """A value, an array or a reference."""
        try:
            return _STEPS[node.kind](self, node, arrays)
        except Failure as failure:
            return failure.error

    def value(self, node: Node, arrays: bool) -> Any:
        """A value or an array."""
        if node.kind == "slot" and (text := self.slots[int(node.text)])[0] > "9":
            return self.site.home.value(_area(text, self.offset)[:2])  # the commonest case, quickly
        return self.narrowed(self.operand(node, arrays), arrays)

    def narrowed(self, operand: Any, arrays: bool) -> Any:
        if type(operand) is float:
            return operand
        if type(operand) is Reference and not arrays and operand.area.size > 1:
            operand = operand.seen_from(self.site.position)
        return contents(operand)

    def shaken(self, value: Any, share: float, exact_too: bool = False) -> Any:
        return self.around.shake(value, share, exact_too) if self.around.shake else value

    def warn(self, text: str) -> None:
        if text not in self.site.warnings:
            self.site.warnings += (text,)

    def slot(self, node: Node, arrays: bool) -> Any:
        text = self.slots[int(node.text)]
        if text[0] in "0123456789.":
            return storable(float(text))
        return Reference(self.site.home, _area(text, self.offset))

    def array(self, node: Node, arrays: bool) -> Array:
        return Array.of([[self.operand(cell, arrays) for cell in row.args] for row in node.args])

    def located(self, prefix: str) -> tuple[Book, str]:
        """The workbook and the sheet's name in what stands before a "!"."""
        require(prefix != "#REF", REF)
        if "[" not in prefix:
            if prefix.lower().endswith((".xlsx", ".xlsm", ".xls")) and not self.book.sheet(prefix):
                raise Incalculable("it links to another file, of which the workbook keeps no copy")
            return self.book, prefix
        number, _, name = prefix.removeprefix("[").partition("]")
        books = (self.around.book, *self.around.book.links)
        if not (number.isdecimal() and int(number) < len(books)):
            raise Incalculable("it links to another file, of which the workbook keeps no copy")
        book = books[int(number)]
        if book is not self.around.book:
            source = book.path or "another file"
            self.warn(f"it uses the values from {source} that Excel last stored")
        return book, name

    def area(self, node: Node, arrays: bool) -> Any:
        try:
            area = _area(node.text, self.offset)
        except ValueError:
            return self.name(node, arrays)  # such as ZZZ1, which lies outside the sheet
        if not node.sheet:
            return Reference(self.site.home, area)
        book, name = self.located(node.sheet)
        if ":" not in name:
            return Reference(self.around.sheet(book, name), area)
        ends = [book.sheets.index(self.around.sheet(book, end).sheet) for end in name.split(":")]
        run = book.sheets[min(ends) : max(ends) + 1]
        return Union(tuple(Reference(self.around.sheet(book, s.name), area) for s in run))

    def table(self, node: Node, arrays: bool) -> Reference:
        book, _ = self.located(node.sheet)
        sheet, area = table_area(book, node.text, self.site.home.sheet, self.site.position)
        return Reference(self.around.sheet(book, sheet), area)

    def definition(self, node: Node) -> tuple[Book, str | None]:
        """A sheet's own name hides the workbook's."""
        book, sheet = self.located(node.sheet)
        scope, name = sheet if node.sheet else self.site.home.sheet.name, node.text.casefold()
        return book, book.names.get((scope.casefold(), name), book.names.get(("", name)))

    def name(self, node: Node, arrays: bool) -> Any:
        name = node.text.casefold()
        if name in ("true", "false"):
            return name == "true"
        if not node.sheet and (variable := name.removeprefix("_xlpm.")) in self.variables:
            return self.variables[variable]
        book, text = self.definition(node)
        if text is None:
            if name in book.tables:
                return self.table(node._replace(text=f"{name}[]"), arrays)
            if name.startswith("_xleta."):  # a function passed by its name
                return lambda *operands: self.applied(node.text[7:].upper(), operands)
            if book is self.around.book and self.site.stored().at(0) == CellError("#NAME?"):
                return CellError("#NAME?")  # Excel did not know it either
            raise Incalculable(f"the name {node.text} is not defined")
        if (qualified := f"{node.sheet}!{name}") in self.names:
            raise Incalculable(f"the name {node.text} is a circular reference")
        effort.spend(20 + len(text))
        tree, slots = parsed(f"({text})" if "," in text else text)  # a union needs no brackets here
        row, column = self.site.position
        # A name's relative references are stored as seen from A1.
        offset, names = (row - 1, column - 1), (*self.names, qualified)
        return Evaluation(self.around, self.site, book, offset, slots, {}, names).operand(
            tree, True
        )

    def spill(self, node: Node, arrays: bool) -> Reference:
        cells, anchor = references.reference_of(self.operand(node.args[0], True))
        formula = cells.sheet.formulas.get(anchor[:2])
        if formula is None or anchor.size > 1:
            raise Failure(REF)
        return Reference(cells, formula.extent or anchor)

    def group(self, node: Node, arrays: bool) -> Any:
        operands = [self.operand(inner, arrays) for inner in node.args]
        return operands[0] if len(operands) == 1 else references.union(*operands)

    def sign(self, node: Node, arrays: bool) -> Any:
        if node.text == "@":
            operand = self.operand(node.args[0], True)
            is_range = isinstance(operand, Reference)
            return operand.seen_from(self.site.position) if is_range else first_cell(operand)
        value = self.value(node.args[0], arrays)
        return value if node.text == "+" else for_each(UNARY[node.text], (value,))

    def binary(self, node: Node, arrays: bool, final: bool = False) -> Any:
        if node.text in ": ":
            join = references.spanning if node.text == ":" else references.overlap
            return attempt(join, *(self.operand(side, arrays) for side in node.args))
        chain = [node]  # a loop, since a sum may have a thousand terms
        while (first := chain[-1].args[0]).kind == "binary" and first.text not in ": ":
            chain.append(first)
        left = self.value(first, arrays)
        for link in reversed(chain):
            right = self.value(link.args[1], arrays)
            if self.around.shake and link.text in "+-" and cancels(left, right):
                right = self.shaken(right, ROUNDING, not (left.is_integer() and right.is_integer()))
            operation = (FINAL if final and link is node else BINARY)[link.text]
            left = for_each(operation, (left, right))
            left = self.shaken(left, ROUNDING) if link.text == "^" else left
        return left

    def call(self, node: Node, arrays: bool) -> Any:
        outside = self.around.outside.get(node.text)
        form = outside or self.around.functions.get(node.text)
        variable = node.text.casefold() in self.variables
        # An add-in's function may carry the path of the machine that saved it.
        if form and not variable and (outside or not node.sheet):
            return form(self, node.args, arrays)
        if not node.sheet and (variable or self.definition(node)[1]):
            return self.apply(Node("apply", "", (Node("name", node.text), *node.args)), arrays)
        raise Incalculable(f"the function {node.text} is unknown here, or is another add-in's")

    def apply(self, node: Node, arrays: bool) -> Any:
        function, *operands = (self.operand(part, True) for part in node.args)
        if not callable(function):
            return function if isinstance(function, CellError) else CellError(VALUE)
        return function(*operands)

    def applied(self, function: str, operands: tuple[Any, ...]) -> Any:
        variables = {str(number): operand for number, operand in enumerate(operands)}
        call = Node("call", function, tuple(Node("name", name) for name in variables))
        return replace(self, variables=variables).operand(call, True)


_STEPS: dict[str, Callable[[Evaluation, Node, bool], Any]] = {
    "number": lambda _, node, arrays: storable(float(node.text)),
    "text": lambda _, node, arrays: node.text[1:-1].replace('""', '"'),
    "error": lambda _, node, arrays: CellError(node.text.upper()),
    "skipped": lambda _, node, arrays: None,
    "percent": Evaluation.sign,
    **{
        kind: getattr(Evaluation, kind)
        for kind in ("slot", "array", "area", "table", "name", "spill", "group", "sign")
        + ("binary", "call", "apply")
    },
}
