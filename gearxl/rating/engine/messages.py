"""The findings of many designs, joined into one text for each."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from gearxl.core.arrays import Ints
from gearxl.rating.engine.findings import Finding
from gearxl.rating.inputs.labels import Labels, groups


def joined(findings: Sequence[Finding], count: int) -> Labels[str]:
    """Number 0 is no text. Designs with the same history share one, so few texts are made."""
    numbers, texts = np.zeros(count, dtype=np.intp), [""]
    for finding in findings:
        earlier = Labels(numbers[finding.rows], texts)
        numbers[finding.rows] = followed_by(earlier, finding.words(), texts)
    return Labels(numbers, texts)


def followed_by(earlier: Labels[str], later: Labels[str], texts: list[str]) -> Ints:
    """The numbers of the joined texts, which are added to `texts`."""
    same, first = groups([earlier.numbers, later.numbers], earlier.numbers.size)
    pairs = zip(earlier.numbers[first].tolist(), later.numbers[first].tolist(), strict=True)
    before = len(texts)
    texts += [_join(earlier.names[one], later.names[other]) for one, other in pairs]
    return before + same


@lru_cache(maxsize=1 << 15)
def _join(earlier: str, later: str) -> str:
    if later in earlier or not earlier:
        return earlier or later
    return f"{earlier} {later}" if earlier.endswith("?") else f"{earlier}. {later}"
