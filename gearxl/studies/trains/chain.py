"""A train as meshes in a row, each at its own speed and its share of the load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearxl.core import train
from gearxl.core.arrays import Floats
from gearxl.core.geometry import RACK
from gearxl.rating.engine.notes import PAIR, Names, Note
from gearxl.rating.inputs.designs import Designs
from gearxl.rating.pair import loading, mesh
from gearxl.reading.cells import GearError
from gearxl.studies.meshes import Mesh, heat_shares
from gearxl.studies.planetary.plan import read_plan
from gearxl.studies.planetary.stage import Stage, build_stage
from gearxl.studies.trains.inputs import StageInputs
from gearxl.studies.trains.table import in_cell


@dataclass(frozen=True)
class Link:
    """One stage. `sense` is 1 if its output turns as its input does, -1 if not, and 0 at an angle.

    `efficiency` is that of its teeth, and NaN if unknown.
    """

    meshes: Sequence[Mesh]
    ratio: float
    sense: int
    efficiency: float
    bearings: float
    planetary: Stage | None = None
    notes: Sequence[Note] = ()

    @property
    def design(self) -> Designs:
        return self.meshes[0].designs

    @property
    def is_rack(self) -> bool:
        return bool(self.design["z2"][0] >= RACK)


class Chain:
    """`speeds` and `torques` are each stage's over the input's, and last the output's.

    A stage of unknown efficiency passes all its power on. A rack has a ratio of 1.
    """

    def __init__(self, stages: Sequence[StageInputs]) -> None:
        links: list[Link] = []
        speed = stages[0].design["speed"].item()
        for number, stage in enumerate(stages, 1):
            if links and links[-1].is_rack:
                raise in_cell(number - 1, "z2", "only the last stage can be a rack; end it there")
            place = f"in stage {number}" * (len(stages) > 1)
            links.append(_link(stage, speed, place))
            speed /= links[-1].ratio
        ratios = np.array([link.ratio for link in links])
        teeth = np.nan_to_num([link.efficiency for link in links], nan=1)
        bearings = np.array([link.bearings for link in links])
        self.speeds: list[float] = (1 / train.before(ratios)).tolist()
        self.torques: list[float] = train.before(ratios * teeth * bearings).tolist()
        heats = [train.housing_heat(teeth, bearings, _housed_with(link, links)) for link in links]
        self.links = [self._loaded(link, n, heats[n][n]) for n, link in enumerate(links)]
        for number, stage in enumerate(stages):
            if stage.idler:
                self._join_by_an_idler(number)

    def _loaded(self, link: Link, number: int, heat: float) -> Link:
        load, lever = self.torques[number], self.speeds[-1] / self.speeds[number + 1]
        meshes = [replace(m, load=m.load * load, lever=m.lever * lever) for m in link.meshes]
        if heat != 1:
            meshes = [m.varied(all_heat=m.designs["all_heat"].item() * heat) for m in meshes]
        return replace(link, meshes=meshes)

    def _join_by_an_idler(self, second: int) -> None:
        """It is bent both ways, and warmed by both meshes."""
        both = self.links[second - 1 : second + 1]
        shares = heat_shares([link.meshes[0] for link in both], self.speeds[second - 1 :][:2])
        for offset, (link, gear, share) in enumerate(zip(both, (1, 0), shares, strict=True)):
            (own,) = link.meshes
            heat = {f"heating{gear + 1}": share, "all_heat": own.designs["all_heat"].item()}
            joined = [own.varied(**heat).bent_both_ways(gear)]
            self.links[second - 1 + offset] = replace(link, meshes=joined)


def _link(stage: StageInputs, speed: float, place: str) -> Link:
    design = stage.design.under(np.nan).varied(speed=speed)
    bearings = float(np.nan_to_num(stage.bearings, nan=1))
    try:
        if stage.planets is None:
            return _pair(design, bearings, place)
        return _planetary(build_stage(design, read_plan(stage.planets, design)), bearings, place)
    except GearError as error:
        raise GearError(f"{place}, " * bool(place) + str(error), error.code) from None


def _pair(design: Designs, bearings: float, place: str) -> Link:
    own = Mesh(design, Names(pair="this train", place=place) if place else PAIR, stage=place)
    own.rating.require(mesh.COUNTED)
    teeth = design["z2"].item()
    ratio = 1.0 if teeth >= RACK else loading.reduction(own.rating).item()
    sense = (1 if teeth < 0 else -1) * bool(design.chose("gearing", "parallel")[0])
    return Link([own], ratio, sense, own.efficiency, bearings)


def _planetary(stage: Stage, bearings: float, place: str) -> Link:
    meshes, flow = stage.meshes, stage.flow
    if place:
        within = (
            m.names._replace(pair="this train", place=f"{place} {m.names.place}") for m in meshes
        )
        meshes = [
            replace(m, names=names, stage=place) for m, names in zip(meshes, within, strict=True)
        ]
    notes = [each._replace(names=each.names._replace(place=place)) for each in stage.notes]
    sense = 1 if flow.ratio > 0 else -1
    return Link(meshes, abs(flow.ratio), sense, flow.efficiency, bearings, stage, notes)


def _housed_with(link: Link, links: Sequence[Link]) -> Floats:
    """Stages that name the same housing share it."""

    def housing(each: Link) -> tuple[float, float]:
        return each.design["housing"].item(), each.design["housing_area"].item()

    is_open = link.design.chose("housing", "open")[0]
    return np.array([not is_open and housing(other) == housing(link) for other in links], float)
