"""A program written against the first release, dc6c3b7, which every later release must keep working.

A failure here is a broken promise. Change an expectation only to correct a wrong result.
"""

import dataclasses
import inspect
import itertools
import pickle
import shutil
import subprocess
import sys
from collections.abc import Sequence
from importlib.metadata import entry_points
from pathlib import Path

import pytest

import osnova
from osnova import Error, Fault, Fst, Grammar, Language, Results

# A later release may warn of more.
pytestmark = pytest.mark.filterwarnings("ignore")

STRETCH = "document start end text"
READING = "lemma pos markers inflections super_lemma role"
SEARCH = "policy='longest', outputs='ignore'"
SIGNATURES = {
    "inflect": "source, *, paradigms=(), alphabet=None",
    "Error": "text, faults=()",
    "Language": "lang=None, *, alphabet=None, dictionaries=(), morph_dictionaries=(), sentences=None,"
    " disambiguation=(), cascade=None, hyphenation=None, tagged=False",
    "Language.annotate": "self, texts, *, threads=None",
    "Language.analyze": "self, texts, *, unknown=False, threads=None",
    "Language.locate": f"self, texts, pattern, *, {SEARCH}, threads=None",
    "Language.inflect": "self, lemma",
    "Language.derive": "self, names, *, count=3",
    "Language.transliterate": "self, text, to, *, source=None",
    "Language.hyphenate": "self, text, *, separator='-', rules=None, left=None, right=None, bind=False",
    "Grammar": f"language, path=None, *, pattern=None, rules=None, {SEARCH}",
    "Grammar.locate": "self, texts, *, after_cascade=False, threads=None",
    "Grammar.draw": "self",
    "Fst": "expression, /, **definitions",
    "Fst.from_words": "words",
    "Fst.open": "path",
    "Fst.save": "self, path",
    "Fst.down": "self, word",
    "Fst.up": "self, word",
    "Fst.pairs": "self",
    "Fst.is_equivalent": "self, other",
    "Fst.draw": "self",
    "Results.to_pandas": "self",
}


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copytree(Path(__file__).parents[1] / "released" / "files", folder, dirs_exist_ok=True)


@pytest.fixture
def language(files):
    return Language("lang")


def rows(results, kind, names):
    assert isinstance(results, Results)
    assert all(isinstance(record, kind) for record in results)
    return [tuple(getattr(record, name) for name in names.split()) for record in results]


def texts(results):
    return [record.text for record in results]


def assert_accepts(function, released):
    """Each call that the `released` parameters allowed means the same to `function`."""
    old = inspect.signature(eval(f"lambda {released}: None")).parameters
    new = inspect.signature(function).parameters
    for place, (name, was) in enumerate(old.items()):
        if was.kind == was.VAR_KEYWORD:
            assert was.kind in [now.kind for now in new.values()]
            continue
        now = new[name] if was.kind == was.KEYWORD_ONLY else list(new.values())[place]
        assert now.kind in (was.kind, was.POSITIONAL_OR_KEYWORD), name
        assert now.name == name or was.kind == was.POSITIONAL_ONLY
        assert was.default is was.empty or now.default == was.default, name
    for now in list(new.values())[len(old) :]:
        assert now.name in old or now.default is not now.empty or now.kind in (now.VAR_POSITIONAL, now.VAR_KEYWORD)


def test_the_names_are_offered():
    names = "Annotation Derivative Error Fault Form Fst Grammar Language Match Reading Results Token inflect".split()
    assert set(names) <= set(osnova.__all__)
    # Pickles name them so.
    assert {getattr(osnova, name).__module__ for name in names} == {"osnova"}
    assert osnova.__version__[0].isdigit()


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_signature_holds(name):
    owner, _, method = name.partition(".")
    function = getattr(osnova, owner)
    assert_accepts(getattr(function, method) if method else function, SIGNATURES[name])


def test_the_signatures_for_spacy_hold():
    from osnova.spacy import Component, __all__, make_component

    assert "Component" in __all__
    assert_accepts(Component, "source, *, spans_key='osnova', label='MATCH'")
    assert_accepts(Component.__call__, "self, doc")
    assert_accepts(Component.pipe, "self, docs, batch_size=1000")
    assert_accepts(make_component, "nlp, name, lang, dictionaries, grammar, pattern, spans_key, label")
    assert "osnova" in entry_points(group="spacy_factories").names


def test_the_signature_for_spark_holds():
    from osnova.spark import __all__, annotate

    assert "annotate" in __all__
    assert_accepts(annotate, "frame, source, column='text', *, output='annotations', error='error'")


def test_the_package_brings_the_command(command):
    arguments = ["locate", "-e", "Rome", "--format", "count", "short.txt"]
    assert command(*arguments) == "1\n"
    assert subprocess.check_output([sys.executable, "-m", "osnova", *arguments]) == b"1\n"


def test_annotate(language):
    found = language.annotate(texts=iter(["Živi Romans", "", "in Роме"]), threads=1)
    assert rows(found, osnova.Annotation, f"{STRETCH} type lemma super_lemma role markers inflections") == [
        (0, 5, 11, "Romans", "DEMONYM", "Roman", "Rome", "male", (), ()),
        (2, 3, 7, "Роме", "LOC", "Rome", None, None, (), ()),
    ]
    assert texts(language.annotate("in Rome")) == ["Rome"]


def test_a_built_in_language_keeps_its_types_and_roles(serbian):
    found = serbian.annotate("Parižanka je stigla iz Novog Sada na beogradski aerodrom")
    assert rows(found, osnova.Annotation, "type role") == [
        ("DEMONYM", "female"),
        ("LOC", None),
        ("LOC_ADJ", "adjective"),
    ]


def test_analyze(language):
    found = language.analyze(texts="Romans live", threads=1)
    assert rows(found, osnova.Token, STRETCH) == [(0, 0, 6, "Romans"), (0, 7, 11, "live")]
    (reading,), none = (token.readings for token in found)
    assert isinstance(reading, osnova.Reading) and none == ()
    assert [getattr(reading, name) for name in READING.split()] == ["Roman", "N", ("Hum",), ("p",), "Rome", "male"]
    assert texts(language.analyze(["Romans live"], unknown=True)) == ["live"]


@pytest.mark.parametrize(
    ("policy", "expected"),
    [("longest", ["in Rome"]), ("shortest", ["in", "Rome"]), ("all", ["in", "in Rome", "Rome"])],
)
def test_a_policy(language, policy, expected):
    pattern = "in | in <N+Top> | <N+Top>"
    assert texts(language.locate(texts="in Rome", pattern=pattern, policy=policy, threads=1)) == expected
    assert texts(Grammar(language, pattern=pattern, policy=policy).locate("in Rome")) == expected


@pytest.mark.parametrize(("outputs", "expected"), [("ignore", ""), ("merge", "!Rome"), ("replace", "!")])
def test_outputs(language, outputs, expected):
    Path("Mark.grf").write_text('#Unigraph\n#\n3\n"<E>" 1 1 1 2 \n"" 9 1 0 \n"Rome/!" 5 1 1 1 \n')
    for found in [
        Grammar(language, "marks.rules", outputs=outputs).locate("in Rome"),
        Grammar(language=language, path=Path("Mark.grf"), outputs=outputs).locate(texts=["in Rome"], threads=1),
        Grammar(language, rules="Main = Rome/! ;", outputs=outputs).locate("in Rome"),
        language.locate("in Rome", ":Mark", outputs=outputs),
    ]:
        assert rows(found, osnova.Match, f"{STRETCH} output") == [(0, 3, 7, "Rome", expected)]


def test_a_grammar_sees_the_cascade_if_asked(language):
    grammar = Grammar(language, pattern="in <LOC>")
    assert [texts(grammar.locate("in Rome", after_cascade=after)) for after in (False, True)] == [[], ["in Rome"]]


@pytest.mark.parametrize("many", [list, iter])
def test_a_language_of_single_files(many):
    language = Language(
        alphabet=Path("options/Alphabet.txt"),
        dictionaries=many(["options/forms.dic", Path("options/un.rules")]),
        morph_dictionaries=many(["options/roots.dic"]),
        sentences="options/sentences.rules",
        disambiguation=many(["options/noun.rules"]),
        cascade=many(["marks.rules"]),
        hyphenation="breaks/h.tex",
    )
    text = "Qat unkind ; the duck"
    assert texts(language.locate(text, "<bat.N> <A+Un> ; {S} the")) == ["Qat unkind ; the"]
    assert [reading.pos for reading in language.analyze(text)[-1].readings] == ["N"]
    assert language.annotate(text) == []
    assert language.hyphenate("banana") == "ba-na-na"


def test_files_join_a_language_or_take_the_place_of_its_own():
    language = Language(lang=Path("lang"), dictionaries="dict/forms.dic", cascade="cascade.toml")
    assert texts(language.locate("cats in cities", "<N:p>")) == ["cats", "cities"]
    assert [found.type for found in language.annotate("in Rome")] == ["PP", "LOC"]
    assert texts(Language(tagged=True).locate("{Paris,.N+Top}", "<N>")) == ["{Paris,.N+Top}"]
    assert Language().locate("{Paris,.N+Top}", "<N>") == []


def test_inflect(language):
    assert sorted(rows(language.inflect(lemma="city"), osnova.Form, f"form {READING}")) == [
        ("cities", "city", "N", (), ("p",), None, None),
        ("city", "city", "N", (), ("s",), None, None),
    ]
    assert isinstance(language.inflect("city")[0], osnova.Reading)
    forms = osnova.inflect(source="options/pairs.dic", paradigms="options/paradigms/pair.rules")
    assert rows(forms, osnova.Form, "form super_lemma") == [("red bat", "red bat"), ("reds bats", "red bat")]
    forms = osnova.inflect(Path("options/hyphen.dic"), paradigms=[Path("kinds")], alphabet="options/Alphabet.txt")
    assert [form.form for form in forms] == ["x-rays"]


def test_derive(language, serbian):
    assert rows(language.derive(names="Rome"), osnova.Derivative, "name role derivative rank source probability") == [
        ("Rome", "adjective", "Roman", 1, "dictionary", None),
        ("Rome", "male", "Roman", 1, "dictionary", None),
    ]
    proposals = [one for one in serbian.derive(["Zumbrovac"], count=2) if one.role == "male"]
    assert [(one.rank, one.source, 0 < one.probability <= 1) for one in proposals] == [
        (1, "predicted", True),
        (2, "predicted", True),
    ]


def test_transliterate(language):
    assert language.transliterate("Rome", "cyrillic") == "Роме"
    assert language.transliterate(text="Rxme", to="latin", source="cipher") == "Rome"


def test_hyphenate(language):
    assert language.hyphenate(text="banana") == "ba-na-na"
    assert language.hyphenate("banana", separator="|") == "ba|na|na"
    assert language.hyphenate("banana", rules="closed") == "ban-ana"
    assert [language.hyphenate("banana", left=3), language.hyphenate("banana", right=3)] == ["bana-na", "ba-nana"]
    assert [language.hyphenate("5 kg"), language.hyphenate("5 kg", bind=True)] == ["5 kg", "5\N{NO-BREAK SPACE}kg"]


def test_results_are_a_sequence_of_frozen_records(language):
    found = language.locate("a b c", "<MOT>")
    assert isinstance(found, Sequence) and Results[osnova.Match]
    assert (len(found), found[-1].text, texts(found[1:]), texts(reversed(found))) == (3, "c", ["b", "c"], list("cba"))
    assert isinstance(found[1:], Results) and found and not found[:0]
    assert found == list(found) and found == found[:] and found != found[1:]
    assert (found[1] in found, found.index(found[1]), found.count(found[1]), len(set(found))) == (True, 1, 1, 3)
    with pytest.raises(IndexError):
        found[3]
    with pytest.raises(dataclasses.FrozenInstanceError):
        found[0].text = ""
    first = {"document": 0, "start": 0, "end": 1, "text": "a", "output": ""}
    for fields in [dataclasses.asdict(found[0]), vars(found[0]), found.to_pandas().to_dict("records")[0]]:
        assert first.items() <= fields.items()
    assert list(found[:0].to_pandas().columns)[:5] == list(first)


def test_transducers():
    assert Fst("Stem 0:s", Stem=Fst.from_words(words=iter(["cat", "dog"]))).down(word="cat") == ["cats"]
    weighted = Fst("a:c::1 | a:b::2")
    assert (weighted.down("a"), weighted.up(word="b"), weighted.up("x")) == (["c", "b"], ["a"], [])
    assert list(weighted.pairs()) == [("a", "c", 1.0), ("a", "b", 2.0)]
    assert [upper for upper, _, _ in itertools.islice(Fst("a+").pairs(), 2)] == ["a", "aa"]
    assert Fst("a a*").is_equivalent(other=Fst("a+")) and not Fst("a*").is_equivalent(Fst("a+"))
    Fst("a:b").save(path=Path("saved.osn"))
    for path in ["saved.osn", Path("fst/one.xfst"), "fst/att.txt", "fst/foma.txt"]:
        assert Fst.open(path=path).down("a") == ["b"]


def test_any_name_can_be_defined():
    """A new keyword argument would take one of these from the definitions."""
    for name in ["expression", "definitions", "self", "limit", "path", "threads"]:
        assert Fst(name, **{name: Fst("a:b")}).down("a") == ["b"]


def test_operators():
    left, right = Fst("a | b"), Fst("b | c")
    for made, expected in [
        (left | right, "a | b | c"),
        (left & right, "b"),
        (left - right, "a"),
        (left + right, "[a | b] [b | c]"),
        (Fst("a:b") @ Fst("b:c"), "a:c"),
        (~left & right, "c"),
    ]:
        assert made.is_equivalent(Fst(expected)), expected


def test_drawings(language):
    assert "<svg" in Fst("a:b").draw()
    assert "<svg" in Grammar(language, "marks.rules").draw()


def test_pickles_need_no_files(language):
    found = language.annotate("in Rome")
    packed = pickle.dumps((language, Grammar(language, "lang/places.rules"), Fst("a:b"), found))
    shutil.rmtree("lang")
    language, grammar, fst, results = pickle.loads(packed)
    assert language.annotate("in Rome") == results == found
    assert (texts(grammar.locate("in Rome")), fst.down("a")) == (["Rome"], ["b"])


def test_faulty_input_is_an_error_with_its_faults(language):
    with pytest.raises(Error, match="Missing") as caught:
        Grammar(language, "grammar/faulty.rules")
    error = caught.value
    (fault,) = error.faults
    assert isinstance(error, Exception) and isinstance(error.faults, tuple) and isinstance(fault, Fault)
    assert (Path(error.file).name, error.line) == (Path(fault.file).name, fault.line) == ("faulty.rules", 1)
    assert "Missing" in fault.message and isinstance(fault.hint, str | None)

    own = Error("text", faults=[fault])
    assert (str(own), own.faults, own.line) == ("text", (fault,), 1)
    assert (Error(text="text").faults, Error("text").file, Error("text").line) == ((), None, None)


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        (Error, lambda: Language("absent")),
        (Error, lambda: Language().annotate("a")),
        (Error, lambda: Language().locate("a", "(")),
        (Error, lambda: osnova.inflect("absent.dic")),
        (Error, lambda: Fst("[a")),
        (Error, lambda: Fst.open("absent.osn")),
        (TypeError, lambda: Grammar(Language())),
        (TypeError, lambda: Grammar(Language(), "marks.rules", pattern="a")),
        (ValueError, lambda: Language().locate("a", "a", policy="absent")),
        (ValueError, lambda: Language().locate("a", "a", outputs="absent")),
    ],
)
def test_the_kinds_of_errors(kind, call):
    with pytest.raises(kind):
        call()
