"""What is said of one design, as data: a kind, a subject, and quantities with units."""

from typing import NamedTuple

# How grave a note is that is no error. An error has its error value instead.
HEADLINE, THREAT, WARNING, ESTIMATE, REMARK = LEVELS = (
    "headline", "threat", "warning", "estimate", "remark",
)  # fmt: skip


class Kind(NamedTuple):
    """`template` is a clause, or for an estimate the thing that is estimated.

    It may name {gear} and {mate}, and an input as {x1}, or as {x#} for the gear's and {x@} for its
    mate's. A page that shows the output `told_by` has no need of it. One `under_load` holds only
    for the torque at which it was found.
    """

    code: str
    template: str
    told_by: str = ""
    under_load: bool = False

    @property
    def is_error(self) -> bool:
        return self.code not in LEVELS


class Amount(NamedTuple):
    """In our unit. Advice must hold as printed, so it `leans`: 1 rounds up, and -1 down."""

    value: float
    unit: str
    leans: int = 0


class Names(NamedTuple):
    """What a caller calls the gears, both together, their inputs, and where they are."""

    gears: tuple[str, str] = ("pinion", "wheel")
    pair: str = "this pair"
    inputs: tuple[tuple[str, str], ...] = ()
    place: str = ""


PAIR = Names()


class Note(NamedTuple):
    """`gear` is its subject. A detail is a number, an Amount, a name or another note."""

    kind: Kind
    gear: int | None = None
    details: tuple[tuple[str, object], ...] = ()
    inch: bool = False
    names: Names = PAIR

    @property
    def cause(self) -> "Note":
        """The note that it passes on, or else itself."""
        inner = (detail for _, detail in self.details if isinstance(detail, Note))
        return next((note.cause for note in inner), self._replace(inch=False, names=PAIR))


Notes = tuple[Note, ...]


def note(code: str, template: str, inch: bool = False, **details: object) -> Note:
    return Note(Kind(code, template), None, tuple(details.items()), inch)
