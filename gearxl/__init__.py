"""What a gear pair can carry, how fast it wears and how long it lasts.

The public API is what this module exports. Everything else may change.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gearxl.frames import evaluate, evaluate_train, profile
    from gearxl.reading.cells import GearError

__version__ = "0.3.0"
__all__ = ["GearError", "__version__", "evaluate", "evaluate_train", "profile"]


def __getattr__(name: str) -> object:
    # Imported on first use: the command line and the worksheet functions start without pandas.
    if name not in __all__:
        raise AttributeError(f"module 'gearxl' has no attribute {name!r}")
    from gearxl import frames

    return getattr(frames, name)


def __dir__() -> list[str]:
    return __all__
