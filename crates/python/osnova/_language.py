"""A language: its dictionaries and grammars, compiled."""

import os
import uuid
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native, _pickles
from ._records import Annotation, Derivative, Form, Match, Reading, Token, fields_of
from ._results import Results, as_list, stretches
from ._search import Outputs, Path, Policy, matches, recipe

if TYPE_CHECKING:
    from ._native import Codes

# The last languages that were unpickled, since a worker gets the same one with each task.
_unpickled: dict[str, _native.Language] = {}
MAX_UNPICKLED = 4


def _absolute(path: Path | None) -> str | None:
    return None if path is None else os.path.abspath(path)


def _all(paths: Path | Iterable[Path]) -> list[str]:
    return [os.path.abspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]


def _forms(rows: "list[tuple[str, Codes]]") -> Results[Form]:
    return Results(Form, rows, lambda row: Form(form=row[0], **fields_of(row[1])))


def inflect(source: Path, *, paradigms: Path | Iterable[Path] = (), alphabet: Path | None = None) -> Results[Form]:
    """All the forms of a DELAS, DELAC or NooJ dictionary."""
    return _forms(_native.inflect_source(os.fspath(source), _all(paradigms), _absolute(alphabet)))


class Language:
    """A built-in language such as "sr", a language folder, or only the files that are named.

    Dictionaries and rules of disambiguation are added to the language's own; the rest take the place of its own.
    With `tagged`, braces in a text enclose tags.

    A method that takes `texts` takes one string or many. Many at once are far faster: they are shared out over
    `threads`, by default all cores, without the GIL. A language can be used by many threads, and can be pickled.
    """

    def __init__(
        self,
        lang: Path | None = None,
        *,
        alphabet: Path | None = None,
        dictionaries: Path | Iterable[Path] = (),
        morph_dictionaries: Path | Iterable[Path] = (),
        sentences: Path | None = None,
        disambiguation: Path | Iterable[Path] = (),
        cascade: Path | Iterable[Path] | None = None,
        hyphenation: Path | None = None,
        tagged: bool = False,
    ) -> None:
        self._recipe = {
            "lang": lang if isinstance(lang, str) and _native.Language.is_built_in(lang) else _absolute(lang),
            "alphabet": _absolute(alphabet),
            "dictionaries": _all(dictionaries),
            "morph_dictionaries": _all(morph_dictionaries),
            "sentences": _absolute(sentences),
            "disambiguation": _all(disambiguation),
            "cascade": None if cascade is None else _all(cascade),
            "hyphenation": _absolute(hyphenation),
            "tagged": tagged,
        }
        self._native: _native.Language = _native.Language(self._recipe, None)
        self._state: dict[str, Any] | None = None

    def __getstate__(self) -> dict[str, Any]:
        self._state = self._state or _pickles.state(self._recipe, self._native.pack(), id=uuid.uuid4().hex)
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickles.check(state)
        self._recipe, self._state = state["recipe"], state
        with warnings.catch_warnings():
            # Whoever loaded the language has heard them.
            warnings.simplefilter("ignore")
            known = _unpickled.pop(state["id"], None)
            self._native = known or _native.Language(self._recipe, state["files"])
        _unpickled[state["id"]] = self._native
        for old in list(_unpickled)[:-MAX_UNPICKLED]:
            _unpickled.pop(old, None)

    def __repr__(self) -> str:
        return f"Language({', '.join(f'{name}={value!r}' for name, value in self._recipe.items() if value)})"

    def annotate(self, texts: str | Iterable[str], *, threads: int | None = None) -> Results[Annotation]:
        """The annotations of the cascade, by their start. An outer one comes before those inside it."""
        texts = as_list(texts)
        return stretches(
            Annotation, self._native.annotate(texts, threads), texts, lambda codes: fields_of(codes, "type")
        )

    def analyze(
        self, texts: str | Iterable[str], *, unknown: bool = False, threads: int | None = None
    ) -> Results[Token]:
        """Each token and each entry of several words, with its readings; or only the `unknown` words."""
        texts = as_list(texts)
        table = self._native.analyze(texts, unknown, threads)
        return stretches(
            Token, table, texts, lambda found: {"readings": tuple(Reading(**fields_of(one)) for one in found)}
        )

    def locate(
        self,
        texts: str | Iterable[str],
        pattern: str,
        *,
        policy: Policy = "longest",
        outputs: Outputs = "ignore",
        threads: int | None = None,
    ) -> Results[Match]:
        """The matches of a Unitex regular expression. For a graph or rule text, see `Grammar`."""
        grammar = _native.Grammar(self._native, recipe(None, pattern, None, policy, outputs), None)
        return matches(grammar, texts, after_cascade=False, threads=threads)

    def inflect(self, lemma: str) -> Results[Form]:
        """The forms that the dictionaries have for `lemma`."""
        return _forms(self._native.inflect(lemma))

    def derive(self, names: str | Iterable[str], *, count: int = 3) -> Results[Derivative]:
        """Each name's family, with `count` proposals for each role that the dictionaries lack."""
        return Results(Derivative, [Derivative(**fields) for fields in self._native.derive(as_list(names), count)])

    def transliterate(self, text: str, to: str, *, source: str | None = None) -> str:
        """`text` in the script `to`, from the script `source` or from any that the language reads."""
        return self._native.transliterate(text, to, source)

    def hyphenate(
        self,
        text: str,
        *,
        separator: str = "-",
        rules: str | None = None,
        left: int | None = None,
        right: int | None = None,
        bind: bool = False,
    ) -> str:
        """`text` with `separator` at each break. The other arguments are the command's options."""
        return self._native.hyphenate(
            text, {"separator": separator, "rules": rules, "left": left, "right": right, "bind": bind}
        )
