"""The Python API: pandas in and out."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gearxl.materials.columns import PROPERTIES
from gearxl.materials.curves import POINT_COLUMNS
from gearxl.materials.library import Library, built_in, library_with
from gearxl.rating.answers.outputs import DEFAULT_OUTPUTS, find_outputs
from gearxl.rating.engine.evaluation import evaluate_designs
from gearxl.rating.engine.results import STATUSES
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.inputs.fields import INPUTS
from gearxl.rating.inputs.labels import Labels
from gearxl.rating.topics.loaded.unworn import refuse_too_many
from gearxl.reading.blocks import Column, columns_of
from gearxl.reading.cells import MAX_TABLE_ROWS, NUM, CellError, GearError, Rows
from gearxl.reading.headers import Vocabulary
from gearxl.reading.numbers import decimal_mark
from gearxl.studies.profile import DEFAULT_POINTS, POINTS, mesh_profile
from gearxl.studies.trains.rating import NO_VALUE, TRAIN_OUTPUTS, TrainRating
from gearxl.studies.trains.table import STAGE_COLUMNS, read_stages

Tabular = pd.DataFrame | pd.Series | Mapping[str, Any]
Materials = Tabular | list[Mapping[str, Any]] | str | os.PathLike[str] | None

_SAMPLE = 256


def evaluate(
    designs: Tabular,
    outputs: Iterable[str] | str | None = None,
    materials: Materials = None,
    curves: Materials = None,
) -> pd.DataFrame:
    """Evaluate a DataFrame of designs, or a mapping of scalars and arrays.

    The result has a row for each design, a column for each output (pmax and life unless
    `outputs` says otherwise), `status` and `message`. A value that fails is NaN, and its row's
    status is "error". `materials` is a material table, and `curves` a table of fatigue points;
    either may be a path, and one without rows draws a UserWarning.

    Raises GearError for what spoils the whole table, such as a misspelt name or a wrong unit,
    and for more designs with method "loaded" than one call may have.
    """
    wanted = find_outputs(DEFAULT_OUTPUTS if outputs is None else outputs)
    read, index = _read(designs, _library(materials, curves))
    refuse_too_many(read)
    results = evaluate_designs(read, wanted)
    outcome = {"status": Labels(results.status, STATUSES), "message": results.messages}
    # Made from their few distinct texts, so that pandas need not look at each row's.
    texts = {name: pd.Series(each.names).array.take(each.numbers) for name, each in outcome.items()}
    return pd.DataFrame({**results.values, **texts}, index=index, copy=False)


def profile(
    design: Tabular,
    points: int = DEFAULT_POINTS,
    materials: Materials = None,
    curves: Materials = None,
) -> pd.DataFrame:
    """One design's pressure and wear along the mesh.

    Raises GearError if the gears have no pressure. Warnings, and the reason for any column of
    NaN, are issued as a UserWarning.
    """
    read, _ = _read(design, _library(materials, curves))
    if read.count != 1:
        raise GearError(f"profile takes one design, and this is {read.count}; pick one row")
    if isinstance(design, Mapping | pd.Series):
        points = design.get("points", points)
    table = mesh_profile(read, int(np.nan_to_num(POINTS.number(points), nan=DEFAULT_POINTS)))
    failures = [
        column.message for column in table.columns.values() if isinstance(column, CellError)
    ]
    for message in dict.fromkeys(failures + table.warnings):
        warnings.warn(message, stacklevel=2)
    return pd.DataFrame(
        {name: np.nan if isinstance(c, CellError) else c for name, c in table.columns.items()}
    )


def evaluate_train(
    design: Mapping[str, Any] | pd.Series,
    stages: Materials,
    materials: Materials = None,
    curves: Materials = None,
) -> pd.DataFrame:
    """Rate a train: a row for each stage, from 1, and last the row "train".

    `design` has the load and what the stages share. `stages` is a table, as a DataFrame, a list of
    mappings or a path. A value that a row lacks is NaN.

    Raises GearError for a bad cell or name. Warnings, and the reason for a missing verdict, are
    issued as a UserWarning.
    """
    if not isinstance(design, Mapping | pd.Series) or stages is None:
        raise GearError("evaluate_train takes a mapping of names to values, and a table of stages")
    names, values = zip(*design.items(), strict=True) if len(design) else ((), ())
    headings = STAGE_COLUMNS.headings(names)
    cells = {index: _cells(_series(names[index], values[index]))[0] for index in headings}
    columns = columns_of(headings, {index: list(own) for index, own in cells.items()})
    rows, semicolons = _block(stages, STAGE_COLUMNS)
    train = TrainRating(columns, read_stages(rows, _library(materials, curves), semicolons))
    whole = train.valued(TRAIN_OUTPUTS)
    header, *table = train.table()
    said, headline = train.said(whole), train.cell("verdict")
    missing = [headline.message] if isinstance(headline, CellError) else []
    for message in (*missing, *said.warnings, *said.estimates):
        warnings.warn(message, stacklevel=2)
    texts = ("verdict", "governing")
    each = [
        {
            name: cell
            for name, cell in zip(header, row, strict=True)
            if isinstance(cell, float) or (name in texts and cell != NO_VALUE)
        }
        for row in table
    ]
    index = pd.Index([*range(1, len(table) + 1), "train"], name="stage")
    return pd.DataFrame([*each, whole], index, list(dict.fromkeys([*header[1:], *TRAIN_OUTPUTS])))


def _library(materials: Materials, curves: Materials) -> Library:
    library = built_in()
    if materials is not None:
        rows, semicolons = _block(materials, PROPERTIES)
        library = library_with(rows, semicolons)
        _warn_if_empty(rows, PROPERTIES, "the material table")
    if curves is not None:
        rows, semicolons = _block(curves, POINT_COLUMNS)
        library = library.with_curves(rows, semicolons)
        _warn_if_empty(rows, POINT_COLUMNS, "the curve table")
    return library


def _warn_if_empty(rows: Rows, columns: Vocabulary, name: str) -> None:
    from gearxl.tables.source_files import doubts_of

    for doubt in doubts_of(rows, columns, name):
        warnings.warn(doubt, stacklevel=4)


def _block(table: Any, columns: Vocabulary) -> tuple[Rows, bool]:
    """The table's cells, and whether it is a file with semicolons."""
    if isinstance(table, str | os.PathLike):
        from gearxl.tables.source_files import read_block

        block = read_block(Path(table), columns)
        return block.rows, block.semicolons
    if not isinstance(table, pd.DataFrame | list):
        one_row = all(np.ndim(value) == 0 for _, value in table.items())
        table = pd.DataFrame(dict(table), index=[0] if one_row else None)
    frame = pd.DataFrame(table).astype(object)
    return [list(frame.columns), *frame.where(frame.notna(), None).to_numpy()], False


def _read(designs: Tabular, library: Library) -> tuple[Designs, "pd.Index[Any]"]:
    if not isinstance(designs, pd.DataFrame | pd.Series | Mapping):
        raise GearError("designs must be a DataFrame, or a mapping of names to scalars and arrays")
    items = list(designs.items())
    headings = INPUTS.headings([name for name, _ in items])
    given = {heading: _series(*items[position]) for position, heading in headings.items()}
    if isinstance(designs, pd.DataFrame):
        index = designs.index
    else:
        longer = [series.index for series in given.values() if len(series) != 1]
        if len({len(each) for each in longer}) > 1:
            lengths = ", ".join(f"{h.field.name} {len(s)}" for h, s in given.items() if len(s) != 1)
            raise GearError(f"the arrays differ in length ({lengths}); make them equal")
        index = longer[0] if longer else pd.RangeIndex(1)
    if len(index) > MAX_TABLE_ROWS:
        raise GearError(f"the table is past the limit of {MAX_TABLE_ROWS:,} rows; split it", NUM)
    coded = {heading: _cells(series) for heading, series in given.items()}
    texts = (
        cells for h, (cells, _) in coded.items() if h.field.numeric and isinstance(cells, list)
    )
    mark = decimal_mark(cell for cells in texts for cell in cells)
    columns = {
        heading.field.name: Column(
            cells, heading.unit, mark, codes, isinstance(designs, pd.DataFrame)
        )
        for heading, (cells, codes) in coded.items()
    }
    return Designs.read(columns, len(index), library), index


def _series(name: object, value: Any) -> "pd.Series[Any]":
    if isinstance(value, pd.Series):
        return value
    if isinstance(value, list | tuple):
        return pd.Series(value, dtype=object if len(value) < 100 else None)
    if np.ndim(value) > 1:
        raise GearError(f"{name} has {np.ndim(value)} dimensions; flatten it with .ravel()")
    return pd.Series(value if np.ndim(value) else [np.asarray(value, dtype=object).item()])


def _cells(series: "pd.Series[Any]") -> tuple[Any, Any]:
    """Numbers as one array; text as its distinct cells and each row's number among them."""
    if series.dtype in (np.int64, np.float64):
        return series.to_numpy(), None
    if series.dtype.kind in "iuf":
        return series.to_numpy(dtype=float, na_value=np.nan), None
    mixed = series.dtype == object and pd.api.types.infer_dtype(series) != "string"
    if mixed or len(series) == 1:
        return series.astype(object).where(series.notna(), None).tolist(), None
    if series.dtype != object and getattr(series.dtype, "storage", "") != "python":
        codes, distinct = pd.factorize(series)
        return [*distinct.tolist(), None], codes
    cells = np.asarray(series.array)
    sample = cells[:: cells.size // _SAMPLE + 1]
    if 2 * len(set(map(id, sample))) >= sample.size:
        codes, texts = pd.factorize(cells, size_hint=_SAMPLE)
        return [*texts.tolist(), None], codes
    # It repeats a few objects, whose addresses are quicker to group than their letters.
    codes, addresses = pd.factorize(np.frombuffer(cells.tobytes(), np.intp), size_hint=_SAMPLE)
    members = np.empty(addresses.size, dtype=np.intp)
    enough = np.argmax(codes == addresses.size - 1) + 1  # rows to have met them all
    members[codes[:enough]] = np.arange(enough)
    return [cell if isinstance(cell, str) else None for cell in cells[members]], codes
