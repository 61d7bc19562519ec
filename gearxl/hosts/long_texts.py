"""Messages made to fit where a host takes only so many characters."""

import re

_CLAUSE_END = re.compile(r"(?<=[;,:.]) | (?=\()")


def length(text: str) -> int:
    """As Excel counts, with two for an emoji."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def fitted(text: str, longest: int, advice: str) -> str:
    """Whole lines, and then how many are left out, with `advice` on where to read them."""
    if length(text) <= longest:
        return text
    lines = text.split("\n")

    def pointer(kept: int) -> str:
        return f"\n… and {len(lines) - kept} more: {advice}" if kept < len(lines) else ""

    best, used = 0, -1
    for kept, line in enumerate(lines[:-1], 1):
        used += 1 + length(line)
        if used + length(pointer(kept)) > longest:
            break
        best = kept
    if best:
        return "\n".join(lines[:best]) + pointer(best)
    # The first line is the gravest, and is worth more whole than the advice.
    for brief in (f"\n… and {len(lines) - 1} more.", "\n…"):
        if length(lines[0] + brief) <= longest:
            return lines[0] + brief
    return _to_a_clause(lines[0], longest - length(pointer(1))) + pointer(1)


def _to_a_clause(line: str, longest: int) -> str:
    """Failing that to a word, so that no number loses its last digits."""
    room = line.encode("utf-16-le", "surrogatepass")[: 2 * longest].decode("utf-16-le", "ignore")
    clauses = [found.start() for found in _CLAUSE_END.finditer(room)]
    end = max(clauses, default=0)
    if end < len(room) // 3:  # too little would be left
        end = room.rfind(" ")
    return room[: end if end > 0 else -1].rstrip(";,:. ") + "…"
