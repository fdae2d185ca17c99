//! How time and memory grow with ten times the text, the dictionary or the grammar.

#[path = "../tests/support/mod.rs"]
mod support;
#[allow(dead_code, reason = "there is no peer here")]
mod timing;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::time::Instant;

use support::{Folder, read, shared, word};
use timing::peak_megabytes;

const SEARCH: &str = "locate -e <DET><A><N> --format count";

fn main() {
    let folder = Folder::with(&[("novel.txt", &read(shared("unitex/texts/en.txt")))]);
    let english = shared("unitex/lingua/en/Dela/dela-en-public.bin");
    folder.run(["dict", "compile", "-o", "en.osn", english.to_str().unwrap()], "").ok();
    let entries = folder.osnova("dict dump en.osn", "").ok();
    folder.osnova("annotate --lang sr", "").ok();

    println!(
        "| Task | Time | At ten times | Ratio | Memory | At ten times |\n|---|---|---|---|---|---|"
    );
    // The input is `count` parts, and then ten times as many.
    let row = |task: &str,
               (file, count): (&str, u64),
               part: &dyn Fn(u64) -> String,
               lines: &[&str]| {
        let [usual, tenfold] = [count, 10 * count].map(|count| {
            let mut out = BufWriter::new(File::create(folder.path(file)).unwrap());
            (0..count).for_each(|number| out.write_all(part(number).as_bytes()).unwrap());
            out.into_inner().unwrap().sync_all().unwrap();
            Vec::from_iter(lines.iter().map(|line| measure(&folder, line)))
        });
        for (task, ((time, memory), (longer, more))) in
            task.split("; ").zip(usual.into_iter().zip(tenfold))
        {
            println!(
                "| {task} | {time:.2} s | {longer:.2} s | {:.1} | {memory:.0} MB | {more:.0} MB |",
                longer / time
            );
        }
    };
    let search = format!("{SEARCH} -d en.osn t.txt");
    let english = tenths("corpora/english-novels.txt.xz");
    let tenth = |number: u64| english[number as usize].clone();
    row("Searching 6 MB of English with no line break", ("t.txt", 1), &tenth, &[&search]);
    row(
        "Searching a million distinct words",
        ("t.txt", 1_000_000),
        &|number| word(number) + " ",
        &[&search],
    );
    let serbian = tenths("corpora/serbian-novels.txt.xz");
    let (tenth, line) =
        (|number: u64| serbian[number as usize].clone(), "annotate --lang sr t.txt");
    row("Annotating 5 MB of Serbian with no line break", ("t.txt", 1), &tenth, &[line]);
    // Only a repeated text is this long. It has no new words, so it shows what the length alone costs.
    row("Annotating all 48 MB of it", ("t.txt", 10), &|number| tenth(number % 10), &[line]);
    row(
        "Compiling 429,601 entries; Searching Ivanhoe with them",
        ("d.dic", 1),
        &|copy| disguised(&entries, copy),
        &["dict compile d.dic -o d.osn", &format!("{SEARCH} -d d.osn novel.txt")],
    );
    folder.write("t.txt", &english[0]);
    let name = |number: u64| {
        let words = [1, 2, 3].map(|part| word((3 * number + part).pow(3) % 8_000_000_011));
        if number == 0 { "<DET><A><N>".into() } else { format!("+{}", words.join(" ")) }
    };
    let line = "locate -g g.regexp -d en.osn --format count t.txt";
    row(
        "Compiling a grammar of 6,000 names, and searching 6 MB",
        ("g.regexp", 6000),
        &name,
        &[line],
    );
}

/// A corpus in ten parts, with spaces for its line breaks.
fn tenths(corpus: &str) -> Vec<String> {
    let text = read(shared(corpus));
    let cut = |tenth: usize| text.floor_char_boundary(text.len() * tenth / 10);
    (0..10).map(|tenth| text[cut(tenth)..cut(tenth + 1)].replace('\n', " ")).collect()
}

/// The seconds and the peak MB of one run.
fn measure(folder: &Folder, line: &str) -> (f64, f64) {
    let start = Instant::now();
    let memory = peak_megabytes(&folder.command(line.split(' ')));
    (start.elapsed().as_secs_f64(), memory)
}

/// The entries with the vowels of their words exchanged in one of ten ways, so that copies share little.
fn disguised(entries: &str, copy: u64) -> String {
    let exchange = |c: char| match b"aeiou".iter().position(|&vowel| c == vowel.into()) {
        Some(place) => b"aeiou"[(place * (1 + copy as usize / 5) + copy as usize) % 5].into(),
        None => c,
    };
    let line = |line: &str| {
        let (words, codes) = line.rsplit_once('.').unwrap();
        format!("{}.{codes}\n", String::from_iter(words.chars().map(exchange)))
    };
    entries.lines().map(line).collect()
}
