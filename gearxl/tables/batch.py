"""A table of designs in, the same table with results out, one chunk of rows at a time."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from gearxl.core.arrays import Floats
from gearxl.materials.library import Library
from gearxl.rating.answers.outputs import DEFAULT_OUTPUTS, OUTPUTS, output_named
from gearxl.rating.engine.results import STATUSES
from gearxl.rating.engine.topic import Output
from gearxl.rating.inputs.designs import Designs
from gearxl.reading.cells import is_blank
from gearxl.reading.names import key
from gearxl.tables.chunk_store import Chunk
from gearxl.tables.design_table import DesignTable
from gearxl.tables.earlier_results import AFTER_MESSAGE, FILLED_BY, OUTCOME, RECORD, record_of
from gearxl.tables.input_columns import input_column, shown_column
from gearxl.tables.outcomes import Outcomes
from gearxl.tables.result_files import ResultColumn, refuse_too_many_rows, write_chunks
from gearxl.tables.workers import Workers


class Batch:
    """Without `outputs`, it gives the default ones."""

    def __init__(
        self, table: DesignTable, library: Library, outputs: Sequence[Output] | None = None
    ) -> None:
        self.table, self.library, self.outcomes = table, library, Outcomes()
        earlier = table.earlier
        # A table of our own results is refreshed whole, so that no stale column stays.
        first = [output.name for output in outputs] if outputs else [*DEFAULT_OUTPUTS]
        first += [output.name for output in earlier.before_status.values()]
        first += [FILLED_BY[name] for name in sorted(earlier.derived)]
        last = [output.name for output in earlier.after_message.values()]
        last += () if outputs else AFTER_MESSAGE
        self._last = [name for name in dict.fromkeys(last) if name not in first]
        self._names = [*dict.fromkeys(first), *self._last]
        self._passed = {i: title for i, title in table.extras.items() if i not in earlier.columns}

    def notes(self) -> list[str]:
        earlier, others = self.table.earlier, ", ".join(filter(None, self._passed.values()))
        notes = [f"not inputs, so passed through: {others}"] * bool(others)
        inputs = [heading.field.name for heading in self.table.headings.values()]
        if again := [name for name in inputs if name in earlier.derived]:
            notes.append(f"derived again, except where you changed them: {', '.join(again)}")
        unsure = ", ".join(name for name in inputs if name in OUTPUTS and name != "torque")
        if unsure and earlier.columns and earlier.record is None:
            notes.append(f"read as inputs: {unsure}; clear any that an earlier run filled")
        return notes

    def write(self, path: Path, advance: Callable[[int], None]) -> None:
        refuse_too_many_rows(path, self.table.count)
        with Workers() as workers:
            write_chunks(path, self._results(workers, advance))

    def _results(
        self, workers: Workers, advance: Callable[[int], None]
    ) -> Iterator[list[ResultColumn]]:
        for chunk in self.table.chunks_as_given():
            yield self._rate(chunk, workers, advance)

    def _rate(
        self, chunk: Chunk, workers: Workers, advance: Callable[[int], None]
    ) -> list[ResultColumn]:
        table = self.table
        inputs = {
            heading.field.name: input_column(chunk[index], heading, table.mark)
            for index, heading in table.headings.items()
        }
        designs = Designs.read(inputs, len(chunk[0]), self.library, of_a_file=True)
        values, status, messages = workers.rate(designs, self._names, advance)
        derived = {name: values[by].tolist() for name, by in FILLED_BY.items() if by in values}
        columns = []
        for index, header in enumerate(table.header):
            if heading := table.headings.get(index):
                name, unit = heading.field.name, heading.unit
                shown = shown_column(header, inputs[name], heading)
                if name in derived:
                    in_its_unit = (values.pop(FILLED_BY[name]) - unit.offset) / unit.scale
                    cells, derived[name] = _with_blanks_filled(shown.by_row(), in_its_unit)
                    shown = ResultColumn(shown.header, cells)
                columns.append(shown)
            elif index in self._passed:
                columns.append(ResultColumn(self._unmistakable(self._passed[index]), chunk[index]))
        results = [ResultColumn(name, cells, OUTPUTS[name]) for name, cells in values.items()]
        outcome = [STATUSES[number] for number in status.tolist()], messages.tolist()
        self.outcomes.add(*outcome)
        self.outcomes.add_verdicts(values.get("verdict", ()))
        columns += [column for column in results if column.header not in self._last]
        columns += map(ResultColumn, OUTCOME, outcome)
        columns += [column for column in results if column.header in self._last]
        if derived:
            columns.append(ResultColumn(RECORD, record_of(derived)))
        return columns

    def _unmistakable(self, title: str) -> str:
        output = output_named(title)
        clash = key(title) in OUTCOME or (output and output.name in self._names)
        return f"{title} (input)" if clash else title


def _with_blanks_filled(
    cells: Sequence[object], values: Floats
) -> tuple[list[object], list[float | None]]:
    """And the values that were asked for, with None where the cell had its own."""
    asked = [v if is_blank(cell) else None for cell, v in zip(cells, values.tolist(), strict=True)]
    either = (cell if v is None else v for cell, v in zip(cells, asked, strict=True))
    return [None if is_blank(cell) else cell for cell in either], asked
