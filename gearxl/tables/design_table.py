"""A table of designs of any length: what holds for all of it, and its rows chunk by chunk."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from gearxl.rating.inputs.fields import INPUTS
from gearxl.reading.blocks import read_header
from gearxl.reading.cells import GearError, is_blank, quoted
from gearxl.reading.headers import HEADER_WITHIN, Vocabulary
from gearxl.reading.numbers import mark_from, marks_shown
from gearxl.tables.chunk_store import Chunk, ChunkStore
from gearxl.tables.earlier_results import EarlierResults
from gearxl.tables.source_files import Source

CHUNK = 8192  # rows at once: their texts stay in the processor's cache


class DesignTable:
    """Making one reads the whole source, so that no later decision depends on a chunk's rows, and
    a damaged file is refused before any work is done.

    `extras` are the headers of the columns that are not inputs, by position.
    """

    def __init__(self, source: Source, names: Vocabulary = INPUTS) -> None:
        rows, self._chunks = iter(source.rows), ChunkStore()
        head = list(islice(rows, HEADER_WITHIN + 1))
        self.header, self.headings, top = read_header(head, names)
        titles = {i: _title(cell) for i, cell in enumerate(self.header) if i not in self.headings}
        numeric = [index for index, heading in self.headings.items() if heading.field.numeric]
        empty, marks = {index for index, title in titles.items() if not title}, set[str]()
        self.count, self.earlier = 0, EarlierResults(self.header, titles)
        doubted = {i: h for i, h in self.headings.items() if h.field.unclaimed}
        filled: set[int] = set()
        for chunk in _in_chunks(chain(head[top:], rows), len(self.header)):
            self._chunks.add(chunk)
            self.count += len(chunk[0])
            empty = {index for index in empty if all(map(is_blank, chunk[index]))}
            for index in numeric:
                marks |= marks_shown(chunk[index], {".", ","} - marks)
            self.earlier.look_at(chunk)
            for index, heading in list(doubted.items()):
                if heading.field.reads_any(set(chunk[index]), heading.unit):
                    del doubted[index]
                elif not all(map(is_blank, chunk[index])):
                    filled.add(index)
        if not self.count:
            raise GearError("the table has a header but no design beneath it; add a row")
        for index in filled & doubted.keys():  # the table's own, as no value is that input's
            titles[index] = _title(self.header[index])
            del self.headings[index]
        self.mark = mark_from(marks, source.semicolons)
        self.extras = {index: title for index, title in titles.items() if index not in empty}

    def chunks_as_given(self) -> Iterator[Chunk]:
        """With blanks again where an earlier run filled an input."""
        for chunk in self._chunks:
            yield self.earlier.without_derived(chunk, self.headings, self.mark)


def _in_chunks(rows: Iterator[Sequence[object]], width: int) -> Iterator[Chunk]:
    while cells := list(chain.from_iterable(islice(rows, CHUNK))):
        yield [cells[index::width] for index in range(width)]


def _title(cell: object) -> str:
    return "" if is_blank(cell) else cell.strip() if isinstance(cell, str) else quoted(cell)
