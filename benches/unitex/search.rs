//! Searching English novels, from the raw text to matches in a file.

use std::fs;
use std::process::Command;

use crate::support::{Folder, read, shared};
use crate::timing::{count_words, medians, peak_megabytes, print_times};
use crate::unitex;

const PATTERN: &str = "<DET><A><N>";

/// A match, in characters other than spaces, which Unitex normalises; and its output.
type Hit = (usize, usize, String);

#[derive(Clone, Copy)]
struct Search<'a> {
    /// A graph, without its extension.
    grammar: &'a str,
    outputs: &'a str,
    is_morphological: bool,
    /// Whether Sentence.grf is applied first.
    splits: bool,
}

const PLAIN: Search<'_> =
    Search { grammar: "regexp", outputs: "ignore", is_morphological: false, splits: false };

pub fn patterns(folder: &Folder) {
    let novels = prepare(folder);
    let peer = PLAIN.compare(folder, &novels, "99 novels");
    let [one, words] =
        medians([&|| PLAIN.run_ours(folder, "-j 1"), &|| count_words(&folder.path("t.txt"))]);
    print_times("The same, on one thread", peer, one);
    println!("wc -w: {words:.3} s; our memory: {:.0} MB", peak_megabytes(&PLAIN.ours(folder, "")));

    unitex(folder, "Grf2Fst2 Sentence/Sentence.grf -y -a Alphabet.txt");
    Search { splits: true, ..PLAIN }.compare(folder, &novels, "The same after Sentence.grf");
    PLAIN.compare(folder, beginning(&novels, 500_000), "One novel's worth");
}

pub fn grammars(folder: &Folder) {
    let novels = prepare(folder);
    let text = beginning(&novels, 10_000_000);
    let merging = Search { outputs: "merge", ..PLAIN };
    Search { grammar: "noun-phrase", ..merging }.compare(
        folder,
        text,
        "Recursive noun phrases, with outputs",
    );
    Search { grammar: "variable-equal", ..merging }.compare(folder, text, "Variables with tests");
    Search { grammar: "manual/A_N", outputs: "replace", ..PLAIN }.compare(
        folder,
        text,
        "Variables that swap two words",
    );
    Search { grammar: "morpho-prefix", is_morphological: true, ..merging }.compare(
        folder,
        text,
        "Prefixes in morphological mode",
    );

    let mut random = fastrand::Rng::with_seed(5);
    let mut word = || String::from_iter((0..7).map(|_| random.lowercase()));
    let names: Vec<_> = (0..6000).map(|_| [word(), word(), word()].join(" ")).collect();
    let lists: Vec<_> = names
        .chunks(100)
        .zip(0..)
        .map(|(names, number)| format!("List{number} = {} ;", names.join(" | ")))
        .collect();
    let calls: String = (0..lists.len()).map(|number| format!(" | :List{number}")).collect();
    folder.write("large.rules", format!("Main = {PATTERN}{calls} ;\n{}", lists.join("\n")));
    folder.osnova("grammar convert large.rules -o large.grf", "").ok();
    let size = folder.osnova("grammar check large.grf", "").ok();
    let states: usize = size.split_whitespace().next_back().unwrap().parse().unwrap();
    assert!(states >= 10_000);
    Search { grammar: "large", ..PLAIN }.compare(
        folder,
        text,
        &format!("The pattern among {states} states that match nothing"),
    );
}

fn prepare(folder: &Folder) -> String {
    folder.write("pattern.txt", PATTERN);
    unitex(folder, "Reg2Grf pattern.txt");
    fs::create_dir_all(folder.path("t_snt")).unwrap();
    read(shared("corpora/english-novels.txt.xz"))
}

/// The paragraphs that lie within the first `bytes`.
fn beginning(text: &str, bytes: usize) -> &str {
    &text[..=text[..text.floor_char_boundary(bytes)].rfind('\n').unwrap()]
}

impl Search<'_> {
    fn ours(self, folder: &Folder, more: &str) -> Command {
        let Self { grammar, outputs, .. } = self;
        let marks = if self.splits { "--sentences Sentence/Sentence.grf" } else { "" };
        let morphology = if self.is_morphological { "--morph-dict dela-en-public.bin" } else { "" };
        let resources =
            format!("--alphabet Alphabet.txt -d dela-en-public.bin {marks} {morphology}");
        let line = format!(
            "locate {resources} -g {grammar}.grf --outputs {outputs} --format jsonl t.txt {more}"
        );
        folder.command(line.split_whitespace())
    }

    /// Unitex does not wait for its files to reach the disk, as `-o` does. So the output is redirected.
    fn run_ours(self, folder: &Folder, more: &str) {
        let output = fs::File::create(folder.path("t.jsonl")).unwrap();
        assert!(self.ours(folder, more).stdout(output).status().unwrap().success());
    }

    fn theirs(self, folder: &Folder) {
        unitex(folder, "Normalize t.txt");
        if self.splits {
            unitex(folder, "Fst2Txt -t t.snt Sentence/Sentence.fst2 -a Alphabet.txt -M");
        }
        unitex(folder, "Tokenize t.snt -a Alphabet.txt");
        unitex(folder, "Dico -t t.snt -a Alphabet.txt dela-en-public.bin");
        let (mode, morphology) = (
            self.outputs[..1].to_uppercase(),
            if self.is_morphological { "-m dela-en-public.bin" } else { "" },
        );
        unitex(
            folder,
            &format!(
                "Locate -t t.snt {}.fst2 -a Alphabet.txt -L -{mode} --all {morphology}",
                self.grammar
            ),
        );
    }

    /// Checks that the two programs agree, prints their times, and returns Unitex's.
    fn compare(self, folder: &Folder, text: &str, name: &str) -> f64 {
        folder.write("t.txt", text);
        unitex(folder, &format!("Grf2Fst2 {}.grf -y -a Alphabet.txt", self.grammar));
        let printed = |options| {
            self.run_ours(folder, options);
            folder.read("t.jsonl")
        };
        self.theirs(folder);
        let (theirs, ours) = (their_hits(folder, self.splits), printed(""));
        assert!(our_hits(&ours, text) == theirs, "{name}: the two programs find different matches");
        assert!(
            ["-j 1", "-j 7"].map(printed).iter().all(|other| *other == ours),
            "threads change the output"
        );

        let [peer, own] = medians([&|| self.theirs(folder), &|| self.run_ours(folder, "")]);
        print_times(&format!("{name} ({} bytes, {} matches)", text.len(), theirs.len()), peer, own);
        peer
    }
}

fn our_hits(printed: &str, text: &str) -> Vec<Hit> {
    let solid = running_totals(text.chars().map(|c| usize::from(!c.is_ascii_whitespace())));
    let hit = |line| {
        let found: serde_json::Value = serde_json::from_str(line).unwrap();
        let [start, end] = ["start", "end"].map(|key| solid[found[key].as_u64().unwrap() as usize]);
        (start, end, found["output"].as_str().unwrap().to_owned())
    };
    printed.lines().map(hit).collect()
}

/// `concord.ind` gives each match's first and last token, `text.cod` the tokens' numbers.
fn their_hits(folder: &Folder, has_added_marks: bool) -> Vec<Hit> {
    let tokens = read(folder.path("t_snt/tokens.txt"));
    let length = |token: &str| {
        if has_added_marks && token == "{S}" { 0 } else { token.trim_ascii().chars().count() }
    };
    let lengths: Vec<_> = tokens.lines().skip(1).map(length).collect();
    let numbers = fs::read(folder.path("t_snt/text.cod")).unwrap();
    let solid = running_totals(
        numbers.as_chunks().0.iter().map(|&bytes| lengths[u32::from_le_bytes(bytes) as usize]),
    );
    let hit = |line: &str| {
        let mut fields = line.splitn(3, ' ');
        let [first, last] = [(); 2]
            .map(|()| fields.next().unwrap().split('.').next().unwrap().parse::<usize>().unwrap());
        (solid[first], solid[last + 1], fields.next().unwrap_or_default().to_owned())
    };
    let mut hits: Vec<_> =
        read(folder.path("t_snt/concord.ind")).lines().skip(1).map(hit).collect();
    hits.sort();
    hits
}

fn running_totals(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut totals = vec![0];
    lengths.for_each(|length| totals.push(totals[totals.len() - 1] + length));
    totals
}
