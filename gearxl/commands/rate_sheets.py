"""The lines that `gearxl rate` prints for a pair and for a train."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearxl.rating.answers import verdict
from gearxl.rating.answers.margins import NAMES
from gearxl.rating.answers.outputs import OUTPUTS
from gearxl.rating.answers.pages import Said, on_one_page
from gearxl.rating.engine.checks import Rating
from gearxl.rating.engine.evaluation import results_of
from gearxl.rating.engine.notes import Amount
from gearxl.rating.engine.wording import figure
from gearxl.rating.pair import loading, service
from gearxl.reading.cell_text import text_of
from gearxl.reading.cells import Cell, CellError
from gearxl.reading.units import converter
from gearxl.studies.trains.rating import STAGE_OUTPUTS, TrainRating

_OF_A_TRAIN = """ratio direction torque output_speed output_torque force pitch_speed travel
efficiency self_locking angular_backlash backlash allowable_torque allowable_output_torque
allowable_force allowable_peak_torque allowable_peak_output_torque"""
_OF_A_STAGE = {"stage": "Stage", "ratio": "Ratio", "speed": "Speed", "torque": "Torque"}
_OF_A_STAGE |= {"efficiency": "Efficiency", "verdict": "Verdict", "margin": "Margin"}
_OF_A_STAGE |= {"governing": "Governs"}


class _Sheet:
    """It keeps the names of the figures that it has shown, for their warnings."""

    def __init__(self, torque_unit: str, inch: bool) -> None:
        self.torque_unit, self.inch = torque_unit, inch
        self.shown: list[str] = []

    def cell(self, name: str) -> Cell:
        raise NotImplementedError

    def has(self, name: str) -> bool:
        return not isinstance(self.cell(name), CellError)

    def worded(self, cell: Cell, unit: str) -> str:
        """The value with its unit, or why there is none."""
        if isinstance(cell, CellError):
            return f"none: {cell.message.splitlines()[0]}"
        if not isinstance(cell, float):
            return text_of(cell)
        if unit == "N·m" and (convert := converter(unit, self.torque_unit)):
            return figure(Amount(convert(cell), self.torque_unit))
        return figure(Amount(cell, unit), self.inch)

    def figure(self, name: str, unit: str = "") -> str:
        cell = self.cell(name)
        self.shown += [name] * (not isinstance(cell, CellError))
        return self.worded(cell, unit or (OUTPUTS[name].unit if name in OUTPUTS else ""))

    def lives(self) -> Iterator[tuple[str, str]]:
        yield "Service life, to sign", self.figure("service_life") + self._ended("failure_mode")
        life = self.figure("expected_life")
        if self.has("expected_life"):
            life += f" ({self.figure('expected_life_low')} to {self.figure('expected_life_high')})"
        yield "Expected life, median", life + self._ended("expected_failure")

    def _ended(self, name: str) -> str:
        cause = self.cell(name)
        return f", ended by {cause}" if isinstance(cause, str) and cause != "none" else ""


def _labelled(rows: Sequence[tuple[str, str]]) -> list[str]:
    width = max(25, *(len(label) + 2 for label, _ in rows))
    return [f"{label:<{width}}{text}" for label, text in rows]


def _margin(margin: float) -> str:
    return f"{min(margin, 0.99) if margin < 1 else margin:.2f}"


class PairSheet(_Sheet):
    def __init__(self, rating: Rating, torque_unit: str) -> None:
        super().__init__(torque_unit, rating.designs.first_in_inch)
        self.rating = rating

    def cell(self, name: str) -> Cell:
        return results_of(self.rating, [OUTPUTS[name]]).cells(name)[0]

    def table(self, loaded: bool) -> list[str]:
        names = ["allowable_torque", "allowable_peak_torque"]
        rows = [(OUTPUTS[name].label, self.figure(name)) for name in names]
        if self.has("expected_torque"):
            rows.append(("Expected torque, median", self.figure("expected_torque")))
        rows += self._at_gear2()
        if loaded:
            self.shown.insert(0, "verdict")
            rows = [*self._margins(), *rows, *self._lives()]
        return _labelled(rows)

    def _at_gear2(self) -> list[tuple[str, str]]:
        """Where the load is given there, or much is lost on the way."""
        slides = service.slides(self.rating)[0]
        if not (slides or loading.at_the_output(self.rating)[0]):
            return []
        labels = {"allowable_output_torque": "Allowable output torque", "torque": "Input torque"}
        labels |= {"output_torque": "Output torque", "efficiency": "Efficiency"}
        labels |= {"self_locking": "Self-locking"} if slides else {}
        return [(label, self.figure(name)) for name, label in labels.items() if self.has(name)]

    def _margins(self) -> Iterator[tuple[str, str]]:
        estimated = str(self.cell("estimated")).split(", ")
        for name in NAMES:
            margin, outcome = self.cell(f"{name}_margin"), str(self.cell(f"{name}_check"))
            if isinstance(margin, float):
                outcome = f"{_margin(margin):<8}{outcome}{', estimated' * (name in estimated)}"
            yield f"{name.capitalize()} margin", outcome

    def _lives(self) -> Iterator[tuple[str, str]]:
        if self.rating.designs["speed"][0] == 0:
            return
        life = self.figure("life")
        if self.has("life"):
            laws = " and ".join(str(self.cell(f"wear_law{gear}")) for gear in (1, 2))
            life = f"{self.figure('life_low')} (life_low) to {life}; wear laws {laws}"
        yield "Wear life", life
        yield from self.lives()

    def said(self, loaded: bool) -> Said:
        stated = verdict.statement(self.rating).each()[0] if loaded else ()
        notes = results_of(self.rating, [OUTPUTS[name] for name in self.shown]).notes()
        return on_one_page(stated, notes, self.shown)


class TrainSheet(_Sheet):
    def __init__(self, train: TrainRating, torque_unit: str) -> None:
        super().__init__(torque_unit, train.source.designs.first_in_inch)
        self.train = train

    def cell(self, name: str) -> Cell:
        return self.train.cell(name)

    def table(self, loaded: bool) -> list[str]:
        wanted = (n for n in _OF_A_TRAIN.split() if self.has(n) or n in self.train.headlines)
        outputs = ((name, self.train.outputs[name]) for name in wanted)
        rows = [(output.label, self.figure(name, output.unit)) for name, output in outputs]
        if not loaded:
            return _labelled(rows)
        self.shown.append("verdict")
        rows += self.lives() if self.train.source.designs["speed"][0] else ()
        return [*self._stages(), "", *_labelled(rows)]

    def _stages(self) -> list[str]:
        header, *stages = self.train.table()
        columns = []
        for name, title in _OF_A_STAGE.items():
            unit = STAGE_OUTPUTS[name].unit if name in STAGE_OUTPUTS else ""
            cells = (row[header.index(name)] for row in stages)
            texts = [
                _margin(c) if name == "margin" and isinstance(c, float) else self.worded(c, unit)
                for c in cells
            ]
            columns.append([text.ljust(max(map(len, [title, *texts]))) for text in (title, *texts)])
        return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]

    @np.errstate(all="ignore")
    def said(self, loaded: bool) -> Said:
        meshes = self.train.meshes
        stated = meshes.statement if loaded else ()
        return on_one_page(stated, [*meshes.notes, *self.train.notes], self.shown)
