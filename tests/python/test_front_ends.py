"""The cases of `tests/front-ends.toml`, through Python."""

import re
import warnings
from pathlib import Path

import pytest
import tomllib

import osnova

TABLE = tomllib.loads((Path(__file__).parents[1] / "front-ends.toml").read_text(encoding="utf-8"))

# A warning is `file:line: message, at `text` (hint)`, of which only the message is always there.
WARNING = re.compile(r"(?:(?P<file>/.*?):(?P<line>\d+): )?(?P<message>.*?)(?:, at `.*`)? \([^()]*\)")


def message(severity, file, line, text):
    return f"{severity} {Path(file or '').name}:{line or ''} {text}"


def results(case, folder):
    name = case.get("text", "text.txt")
    text = (folder / name).read_text(encoding="utf-8")
    language = osnova.Language(folder, tagged=name.endswith(".snt"))
    if case["task"] == "annotate":
        return [f"{one.text} {one.type} {one.lemma}" for one in language.annotate(text)]
    if case["task"] == "unknown":
        return sorted(token.text for token in language.analyze(text, unknown=True))
    settings = {key: case[key] for key in ("policy", "outputs") if key in case}
    grammar = osnova.Grammar(language, folder / "query.rules", **settings)
    found = grammar.locate(text, after_cascade=case.get("after_cascade", False))
    return [f"{one.start}-{one.end} {one.text}{'/' if one.output else ''}{one.output}" for one in found]


@pytest.mark.parametrize("case", TABLE["case"], ids=lambda case: case["name"])
def test_python_answers_as_the_others_do(case, folder):
    for name, content in (TABLE["files"] | case.get("files", {})).items():
        (folder / name).write_text(content, encoding="utf-8")
    found, faults = [], ()
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        try:
            found = results(case, folder)
        except osnova.Error as error:
            faults = error.faults
    messages = [message("warning", *WARNING.fullmatch(str(one.message)).groups()) for one in heard]
    messages += [message("error", fault.file, fault.line, fault.message) for fault in faults]
    assert (found, messages) == (case["results"], case.get("messages", []))
    assert all(one.filename == __file__ for one in heard)
