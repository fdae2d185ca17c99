//! Every kind of input, saved in every usual way, gives the clean file's result or a message that names the cause.

use std::fs;

use unicode_normalization::UnicodeNormalization;

use crate::samples::inputs;
use crate::support::{Folder, Outcome};

/// Its name, what it makes of a clean file, and the words by which a message may name it.
type Variant = (&'static str, fn(&str) -> Vec<u8>, &'static [&'static str]);

const VARIANTS: [Variant; 13] = [
    ("BOM", |text| format!("\u{FEFF}{text}").into(), &[]),
    ("UTF-16LE", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes), &[]),
    ("UTF-16BE", |text| utf16(text, u16::to_be_bytes), &[]),
    ("code page", windows_1250, &["judging by its content", "not valid UTF-8"]),
    ("CRLF", |text| text.replace('\n', "\r\n").into(), &[]),
    ("CR", |text| text.replace('\n', "\r").into(), &[]),
    ("no last newline", |text| text.trim_end_matches('\n').into(), &[]),
    ("blank lines", |text| format!("\n{}", text.replace('\n', "\n \n")).into(), &["line is empty"]),
    ("trailing spaces", |text| text.replace('\n', "  \n").into(), &["a space is part"]),
    (
        "decomposed",
        |text| replaced(text, "čšž", &["c\u{30C}", "s\u{30C}", "z\u{30C}"]),
        &["decomposed"],
    ),
    ("no-break spaces", |text| text.replace(' ', "\u{A0}").into(), NO_BREAK),
    ("no-break ends", |text| text.replace('\n', "\u{A0}\n").into(), NO_BREAK),
    (
        "stray letter",
        |text| text.replace("mačk", "m\u{430}čk").into(),
        &["Cyrillic letter", "different words"],
    ),
];

const NO_BREAK: &[&str] = &["no-break space", "\u{A0}"];

const TABLE_VARIANTS: [Variant; 5] = [
    ("semicolons", |text| text.replace(',', ";").into(), &[]),
    ("tabs", |text| text.replace(',', "\t").into(), &[]),
    (
        "quotes",
        |text| {
            String::from_iter(
                text.lines().map(|row| format!("\"{}\"\n", row.replace(',', "\",\""))),
            )
            .into()
        },
        &[],
    ),
    (
        "capitals",
        |text| {
            text.split_once('\n')
                .map(|(head, rows)| format!("{}\n{rows}", head.to_uppercase()))
                .unwrap()
                .into()
        },
        &[],
    ),
    ("title", |text| format!("My table\n\n{text}").into(), &[]),
];

/// Here a variant changes what the file says.
const MEANT: [(&str, &[&str]); 5] = [
    ("g.fst2", &["trailing spaces", "no-break ends"]),
    ("Norm.txt", &["trailing spaces", "no-break ends"]),
    ("gold.iob2", &["blank lines"]),
    ("text.conllu", &["blank lines"]),
    ("text.jsonl", &["blank lines", "stray letter"]),
];

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn replaced(text: &str, letters: &str, others: &[&str]) -> Vec<u8> {
    letters
        .chars()
        .zip(others)
        .fold(text.to_owned(), |text, (c, other)| text.replace(c, other))
        .into()
}

/// A text with a letter that the code page lacks stays as it is.
fn windows_1250(text: &str) -> Vec<u8> {
    let pairs = || "čćšžČŠŽá".chars().zip(*b"\xE8\xE6\x9A\x9E\xC8\x8A\x8E\xE1");
    let byte = |c: char| {
        if c.is_ascii() { Some(c as u8) } else { Some(pairs().find(|pair| pair.0 == c)?.1) }
    };
    text.chars().map(byte).collect::<Option<_>>().unwrap_or_else(|| text.into())
}

/// The result, but for the spaces and the spelling that are copied from a text.
fn content(outcome: &Outcome) -> (i32, String) {
    let printed = outcome.stdout.replace("&#13;", "").replace(" encoding=\"UTF-8\"", "");
    (outcome.status, String::from_iter(printed.nfc()).split_whitespace().collect())
}

/// How many variants of `file` were tried, and those that went wrong.
fn try_variants(folder: &Folder, file: &str, commands: &[&str]) -> (usize, Vec<String>) {
    let run = || Vec::from_iter(commands.iter().map(|line| folder.osnova(line, "")));
    let (text, clean) = (folder.read(file), run());
    clean.iter().for_each(|outcome| assert_eq!((outcome.status, &*outcome.stderr), (0, "")));
    let meant = MEANT.iter().find(|(name, _)| *name == file).map_or(&[][..], |(_, meant)| meant);
    let of_tables = TABLE_VARIANTS.iter().filter(|_| file.ends_with(".csv"));
    let (mut tried, mut wrong) = (0, Vec::new());
    for (name, change, causes) in VARIANTS.iter().chain(of_tables) {
        if meant.contains(name) || change(&text) == text.as_bytes() {
            continue;
        }
        tried += 1;
        folder.write(file, change(&text));
        let outcomes = run();
        let is_named =
            |outcome: &Outcome| causes.iter().any(|cause| outcome.stderr.contains(cause));
        if !outcomes.iter().map(content).eq(clean.iter().map(content))
            && !outcomes.iter().any(is_named)
        {
            wrong.push(format!("{file}, {name}: {outcomes:?}"));
        }
    }
    folder.write(file, text);
    (tried, wrong)
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let (folder, mut tried, mut wrong) = (inputs(), 0, Vec::new());
    for row in folder.read("readers.tsv").lines().skip(1) {
        let [_, files, commands] = Vec::from_iter(row.split('\t'))[..] else { panic!("{row}") };
        // No editor saves these.
        let is_binary =
            |file: &&str| [".osn", ".bin", ".inf", ".net"].iter().any(|end| file.ends_with(end));
        for file in files.split(' ').filter(|file| !is_binary(file)) {
            let (count, faults) =
                try_variants(&folder, file, &Vec::from_iter(commands.split("; ")));
            tried += count;
            wrong.extend(faults);
        }
    }
    println!("{tried} variants");
    assert!(wrong.is_empty() && tried > 500, "{}", wrong.join("\n"));
}

#[test]
fn a_stray_letter_is_pointed_out_once_and_with_its_line() {
    let folder = inputs();
    let stray = "m\u{430}čke";
    folder.write("t.txt", format!("{}{stray} {stray}", "žute\r\n".repeat(50_000)));
    folder.write("d.dic", format!("a,.X\n{stray},.N\n{stray},.V\n"));
    for (line, place) in [
        ("locate -e a t.txt", "t.txt:50001"),
        ("dict compile d.dic -o d.osn", "d.dic:2"),
        (&format!("locate -e <{stray}.N> -d forms.dic"), "<pattern>:1"),
    ] {
        let Outcome { status, stderr, .. } = folder.osnova(line, "");
        let count = stderr.matches("(U+0430) is a Cyrillic letter in the Latin word").count();
        assert!(status == 0 && count == 1 && stderr.contains(place), "{stderr}");
    }
    assert!(fs::exists(folder.path("d.osn")).unwrap());
}

#[test]
fn a_no_break_space_in_a_text_is_a_space_under_any_alphabet() {
    let line = "analyze --alphabet Alphabet.txt -d forms.dic --format jsonl";
    assert_eq!(
        inputs().osnova(line, "dve\u{A0}mačke").objects()[1]["readings"][0]["lemma"],
        "dve mačke"
    );
}
