"""Matching names as people type them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

_IGNORED = re.compile(r"[\s\x00_\-\u2010-\u2015\u2212\u200b\ufeff]+")


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """The name without case, spaces, underscores and hyphens."""
    return _IGNORED.sub("", unicodedata.normalize("NFKC", name)).casefold()


def listed(words: Iterable[str], joint: str = "or") -> str:
    *others, final = words
    return f"{', '.join(others)} {joint} {final}" if others else final


def suggestion(wanted: str, known: Mapping[str, str], otherwise: str) -> str:
    """`known` maps keys to the names to offer. Only a slip of the keys or a part of a name counts:
    what merely shares some letters is another thing."""
    wanted = wanted[:100]
    related = [
        spelling
        for spelling in known
        if is_typo(wanted, spelling)
        or (min(len(wanted), len(spelling)) > 3 and (wanted in spelling or spelling in wanted))
        or wanted == spelling.rstrip("12")
    ]
    close = get_close_matches(wanted, related, n=1, cutoff=0)
    return f"did you mean {known[close[0]]}?" if close else otherwise


def nearest(wanted: str, known: Mapping[str, str]) -> list[str]:
    """A few names that share most letters with it."""
    close = get_close_matches(wanted[:100], known, n=12, cutoff=0)
    return [*dict.fromkeys(known[spelling] for spelling in close)][:3]


def is_typo(typed: str, right: str) -> bool:
    """One slip of the keys, or two in a long name."""
    allowed = 0 if len(right) < 4 else 1 if len(right) < 8 else 2
    return _within(typed, right, allowed)


def one_slip(typed: str, right: str) -> bool:
    return _within(typed, right, 1)


def _within(a: str, b: str, edits: int) -> bool:
    if a == b or edits == 0 or abs(len(a) - len(b)) > edits:
        return a == b
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])]
    if a[:2] == b[1::-1]:
        rests.append((a[2:], b[2:]))
    return any(_within(x, y, edits - 1) for x, y in rests)
