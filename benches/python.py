"""The Python package beside the command line and beside spaCy's Matcher. Run it where the wheel is installed."""

import json
import lzma
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import spacy
from spacy.matcher import Matcher

import osnova

SHARED = Path(os.environ["OSNOVA_SHARED"])
COMMAND = os.environ.get("OSNOVA", str(Path(sys.executable).with_name("osnova")))
ROUNDS = 3


def medians(*jobs: Callable[[], object]) -> list[float]:
    """The jobs take turns, so that they meet the same load."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(ROUNDS):
        for job, own in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def documents(corpus: str, count: int) -> list[str]:
    """The first paragraphs of a corpus."""
    with lzma.open(SHARED / "corpora" / f"{corpus}-novels.txt.xz", "rt", encoding="utf-8") as lines:
        return list(islice(filter(None, map(str.strip, lines)), count))


def one_at_a_time() -> None:
    texts = documents("serbian", 20_000)

    def singly() -> list[int]:
        language = osnova.Language("sr")
        return [one.start for text in texts for one in language.annotate(text)]

    def batch() -> list[int]:
        return [one.start for one in osnova.Language("sr").annotate(texts, threads=1)]

    assert singly() == batch()
    each, together = (seconds / len(texts) * 1e3 for seconds in medians(singly, batch))
    print(f"A paragraph takes {each:.3f} ms alone, and {together:.3f} ms in a batch: {each / together:.2f} times.")


def beside_the_command(folder: Path) -> None:
    texts = documents("serbian", 50_000)
    (folder / "in.jsonl").write_text("".join(json.dumps({"text": text}, ensure_ascii=False) + "\n" for text in texts))

    def theirs() -> None:
        subprocess.run(
            [COMMAND, "annotate", "--lang=sr", "--format=jsonl", "in.jsonl", "-o", "out.jsonl"], cwd=folder, check=True
        )

    def ours(threads: int | None = None) -> list[osnova.Annotation]:
        return list(osnova.Language("sr").annotate(texts, threads=threads))

    theirs()
    printed = [json.loads(line)["start"] for line in (folder / "out.jsonl").read_text().splitlines()]
    assert printed == [one.start for one in ours()]
    command, python, single = medians(theirs, ours, lambda: ours(1))
    words = sum(len(text.split()) for text in texts)
    print(f"| {words} Serbian words | CLI | {command:.2f} s | {python:.2f} s | {command / python:.2f} |")
    print(f"One core annotates {words / single:.0f} words a second.")


def beside_spacy() -> None:
    texts, nlp = documents("english", 10_000), spacy.blank("en")
    matcher = Matcher(nlp.vocab)
    matcher.add("X", [[{"LOWER": {"IN": ["the", "a"]}}, {"IS_ALPHA": True}, {"LOWER": "of"}, {"IS_ALPHA": True}]])
    # With spaces around each sign, the two cut the same tokens.
    texts = [" ".join(re.findall(r"[^\W\d_]+|\S", text)) for text in texts]
    grammar = osnova.Grammar(osnova.Language(), pattern="(the|a) <MOT> of <MOT>", policy="all")

    def theirs() -> list[tuple[int, int]]:
        return [(index, doc[start].idx) for index, doc in enumerate(nlp.pipe(texts)) for _, start, _ in matcher(doc)]

    def ours() -> list[tuple[int, int]]:
        return [(one.document, one.start) for one in grammar.locate(texts, threads=1)]

    peer, own = set(theirs()), set(ours())
    # spaCy still splits such words as "cannot".
    assert len(peer ^ own) < len(own) / 100, (len(peer), len(own))
    slow, fast = medians(theirs, ours)
    print(f"| {len(own)} matches ({len(peer)}) | spaCy | {slow:.2f} s | {fast:.2f} s | {slow / fast:.1f} |")


if __name__ == "__main__":
    print("| Task | Peer | Its time | From Python | Ratio |\n|---|---|---|---|---|")
    beside_spacy()
    with tempfile.TemporaryDirectory() as scratch:
        beside_the_command(Path(scratch))
    one_at_a_time()
