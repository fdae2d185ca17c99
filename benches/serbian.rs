//! The built-in Serbian on 100 novels, beside the first release, which `OSNOVA_RELEASED` names.

#[path = "../tests/support/mod.rs"]
mod support;
#[allow(dead_code, reason = "these tables have other columns")]
mod timing;

use std::process::{Command, Stdio};
use std::time::Instant;

use support::{Folder, read, shared};
use timing::{count_words, medians, peak_megabytes, run};

const ANNOTATE: &str = "annotate --lang sr";

fn main() {
    let folder = Folder::with(&[
        ("sentence.txt", "Parižanka je 5. maja stigla iz Novog Sada na beogradski aerodrom."),
        ("novels.txt", &read(shared("corpora/serbian-novels.txt.xz"))),
    ]);
    let start = Instant::now();
    run(&mut ours(&folder, ANNOTATE, "sentence.txt"));
    println!("One sentence, the first run: {:.0} ms", start.elapsed().as_secs_f64() * 1e3);
    let [later] = medians([&|| run(&mut ours(&folder, ANNOTATE, "sentence.txt"))]);
    println!("One sentence, later runs: {:.0} ms", later * 1e3);

    println!(
        "| Task | First release | Now | Ratio | Memory | `wc -w` |\n|---|---|---|---|---|---|"
    );
    beside_the_release(&folder, ANNOTATE);
    beside_the_release(&folder, "locate --lang sr -e <+Super=Pariz>");
    in_both_scripts(&folder);
}

fn ours(folder: &Folder, line: &str, file: &str) -> Command {
    let mut command = folder.command(line.split(' ').chain([file]));
    command.stderr(Stdio::null());
    command
}

fn printed(mut command: Command) -> Vec<u8> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}");
    output.stdout
}

fn beside_the_release(folder: &Folder, line: &str) {
    let program = std::env::var_os("OSNOVA_RELEASED")
        .expect("OSNOVA_RELEASED must name a release build of commit dc6c3b7");
    let released = || {
        let mut command = Command::new(std::path::absolute(&program).unwrap());
        command.args(line.split(' ')).arg("novels.txt").current_dir(folder.path(""));
        command.env("OSNOVA_CACHE", folder.path("released-cache")).stderr(Stdio::null());
        command
    };
    let now = || ours(folder, line, "novels.txt");
    assert!(printed(released()) == printed(now()), "{line}: the two give different results");

    let [old, new, words] = medians([&|| run(&mut released()), &|| run(&mut now()), &|| {
        count_words(&folder.path("novels.txt"))
    }]);
    let (ratio, memory) = (old / new, peak_megabytes(&now()));
    println!("| `{line}` | {old:.2} s | {new:.2} s | {ratio:.1} | {memory:.0} MB | {words:.2} s |");
}

fn in_both_scripts(folder: &Folder) {
    folder.osnova("transliterate --to latin novels.txt -o latin.txt", "").ok();
    folder.osnova("transliterate --to cyrillic novels.txt -o cyrillic.txt", "").ok();
    let [latin, cyrillic] = ["latin.txt", "cyrillic.txt"].map(|file| {
        let records = printed(ours(folder, &format!("{ANNOTATE} --format jsonl"), file));
        records.split(|&byte| byte == b'\n').count()
    });
    // Foreign words and Roman numerals do not come back from Cyrillic as they were.
    assert!(latin.abs_diff(cyrillic) < latin / 50, "{latin} and {cyrillic} annotations");

    let annotate = |file| run(&mut ours(folder, ANNOTATE, file));
    let [latin, cyrillic] = medians([&|| annotate("latin.txt"), &|| annotate("cyrillic.txt")]);
    println!("In Latin {latin:.2} s, in Cyrillic {cyrillic:.2} s: {:.2} times", cyrillic / latin);
}
