"""What the calculator needs to know of an add-in's functions."""

from collections.abc import Mapping
from typing import Protocol

from gearxl.formulas.evaluation import Form


class Waiting(Exception):
    """The formula has noted a call, and needs its answer."""


class Outside(Protocol):
    """A form adds its reply to the site's `answers`. While `batching`, it may raise Waiting."""

    batching: bool

    def forms(self) -> Mapping[str, Form]: ...

    def settle(self) -> None:
        """Work out the calls that are waited for."""
