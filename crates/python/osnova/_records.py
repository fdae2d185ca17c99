"""What is found. The fields have the names that the command line's JSON has, and more may be added."""

from dataclasses import dataclass
from typing import Any

from . import _native


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """`text` is `texts[document][start:end]`."""

    document: int
    start: int
    end: int
    text: str


@dataclass(frozen=True, kw_only=True)
class Match(Stretch):
    """A stretch that a grammar matches. `output` is empty if outputs are ignored."""

    output: str


@dataclass(frozen=True, kw_only=True)
class Annotation(Stretch):
    """A stretch that the cascade has tagged."""

    type: str
    lemma: str | None
    super_lemma: str | None
    role: str | None
    markers: tuple[str, ...]
    inflections: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What a dictionary says of a word."""

    lemma: str
    pos: str
    markers: tuple[str, ...]
    inflections: tuple[str, ...]
    super_lemma: str | None
    role: str | None


@dataclass(frozen=True, kw_only=True)
class Token(Stretch):
    """A token, or an entry of several words."""

    readings: tuple[Reading, ...]


@dataclass(frozen=True, kw_only=True)
class Form(Reading):
    """A form of a lemma."""

    form: str


@dataclass(frozen=True, kw_only=True)
class Derivative:
    """A member of a name's family. `source` is "dictionary", or "predicted" with a `probability`."""

    name: str
    role: str
    derivative: str
    rank: int
    source: str
    probability: float | None


def fields_of(codes: "_native.Codes", category: str = "pos") -> dict[str, Any]:
    return {
        "lemma": codes["lemma"],
        category: codes["category"],
        "markers": tuple(codes["markers"]),
        "inflections": tuple(codes["inflections"]),
        "super_lemma": codes["super_lemma"],
        "role": codes["role"],
    }
