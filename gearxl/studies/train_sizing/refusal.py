"""Why no train was found: the limit that binds, or else the criterion in the way."""

from collections.abc import Iterator

import numpy as np

from gearxl.core.arrays import take
from gearxl.rating.engine.notes import Amount
from gearxl.rating.engine.wording import figure
from gearxl.reading.names import listed
from gearxl.studies.sizing.judging import OBSTACLES, mend_for
from gearxl.studies.train_sizing.choice import Train
from gearxl.studies.train_sizing.pairs import sound_pairs, with_losses
from gearxl.studies.train_sizing.search import last_place, route_of, smallest
from gearxl.studies.train_sizing.task import STAGES, Task

_SIZES = {
    "max_center_distance": lambda train: train.pairs.distance * train.modules,
    "max_diameter": lambda train: 2 * train.pairs.tips * train.modules,
    "max_face_width": lambda train: train.widths,
}
_TOLERANCE = "ratio_tolerance"


def why_none(tasks: list[Task]) -> str:
    for names in _loosenings(tasks[0]):
        if trains := smallest([task.without(*names) for task in tasks]):
            given = [_given(tasks[0], name) for name in names]
            has = [_found(trains[0], name) for name in names]
            verb, them = ("binds", "it") if len(names) == 1 else ("bind", "them")
            return (
                f"{listed(given, 'and')} {verb}; with {them} eased, the train of least volume has "
                f"{listed(has, 'and')}"
            )
    return _in_the_way(tasks[0].without(*_SIZES))


def _loosenings(task: Task) -> Iterator[tuple[str, ...]]:
    sizes = tuple(name for name in _SIZES if task.options[name] > 0)
    others = (STAGES.name,) * (task.options[STAGES.name] > 0)
    others += (_TOLERANCE,)
    singles = [(name,) for name in (*sizes, *others)]
    yield from filter(None, dict.fromkeys([*singles, sizes, (*sizes, *others)]))


def _given(task: Task, name: str) -> str:
    value = task.options[name]
    if name in _SIZES:
        return f"{name} = {figure(Amount(value, 'mm'), task.base.first_in_inch)}"
    return f"{name} = {100 * value:g} %" if name == _TOLERANCE else f"{name} = {value:g}"


def _found(train: Train, name: str) -> str:
    if name in _SIZES:
        size = Amount(float(_SIZES[name](train).max()), "mm", 1)
        what = name.removeprefix("max_").replace("center", "centre").replace("_", " ")
        return f"a {what} of {figure(size, train.task.base.first_in_inch)}"
    if name == _TOLERANCE:
        return f"a ratio of {(train.pairs.z2 / train.pairs.z1).prod():.5g}"
    return f"{train.modules.size} stages" if train.modules.size > 1 else "one stage"


def _in_the_way(task: Task) -> str:
    """At the first stage or the last, whichever comes less near to passing."""
    pairs = with_losses(sound_pairs(task), task)
    given = [name for name, values in task.lists.items() if values.size]
    mend = f"give more values of {listed(given)}, or leave them blank" if given else "ask for less"
    if not pairs.z1.size or pairs.ratio.max() ** task.counts[-1] < task.span[0]:
        return f"no sound teeth give this ratio in {task.counts[-1]} stages; {mend}"
    pairs = take(pairs, np.unique(np.linspace(0, pairs.z1.size - 1, 60).astype(int)))
    nearest = []
    for place in (np.ones(1), last_place(task, pairs)):
        sizes = task.modules[:, None], task.widths(task.modules)[-1, :, None]
        each = route_of(task).margins(pairs, place, *sizes).reshape(len(OBSTACLES), -1)
        nearest.append(each[:, each.min(axis=0).argmax()])
    end = int(nearest[1].min() <= nearest[0].min())
    if (margin := nearest[end].min()) >= 1:
        return f"no teeth that pass also give the ratio and clear the next shaft; {mend}"
    obstacle = OBSTACLES[nearest[end].argmin()]
    return (
        f"{obstacle} is in the way in the {('fastest', 'slowest')[end]} stage, with a margin of "
        f"about {np.floor(margin * 100) / 100:.2f} at best; {mend_for(obstacle)}"
    )
