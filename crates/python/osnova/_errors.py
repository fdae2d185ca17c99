"""Faulty input. The native module calls `error` and `warn`."""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from types import FrameType


@dataclass(frozen=True, kw_only=True)
class Fault:
    """One thing that is wrong, and where. Lines count from 1."""

    message: str
    file: str | None
    line: int | None
    hint: str | None


class Error(Exception):
    """Faulty input. `faults` has every fault that was found; `file` and `line` are those of the first."""

    def __init__(self, text: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(text)
        self.faults = tuple(faults)
        self.file = faults[0].file if faults else None
        self.line = faults[0].line if faults else None


def error(text: str, faults: list[tuple[str, str | None, int | None, str | None]]) -> Error:
    return Error(
        text, [Fault(message=message, file=file, line=line, hint=hint) for message, file, line, hint in faults]
    )


def warn(text: str) -> None:
    """Points at the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(text, stacklevel=level)
