//! The calculus beside Debian's foma and flookup. `docs/speed.md` has the method and the figures.

#[path = "../tests/support/mod.rs"]
mod support;
#[allow(dead_code, reason = "there is no running text here")]
mod timing;

use std::collections::BTreeSet;
use std::fs::File;
use std::process::Command;

use support::{Folder, read, shared};
use timing::{medians, peak_megabytes, print_times, run};

const WORDS: usize = 150_000;

fn main() {
    let lexicon = format!("read lexc {}\n", shared("xfst/bench/enhuadjfnmn.lexc").display());
    let folder =
        Folder::with(&[("power.xfst", "regex [a|b]* a [a|b]^17;\n"), ("lexicon.xfst", &lexicon)]);
    let scripts = [
        ("`[a\\|b]* a [a\\|b]^17`", folder.path("power.xfst")),
        ("A lexc file of 2.9 MB", folder.path("lexicon.xfst")),
        ("TRmorph", shared("xfst/trmorph/analyzer.xfst")),
    ];
    let mut memory = String::new();
    println!("| Task | foma | Osnova | Ratio |\n|---|---|---|---|");
    for (task, script) in scripts {
        let theirs = || {
            let mut command = Command::new("foma");
            let (source, save) = (
                format!("source {}", script.display()),
                format!("save stack {}", folder.path("out.bin").display()),
            );
            command
                .args(["-q", "-e", &source, "-e", &save, "-s"])
                .current_dir(script.parent().unwrap());
            command
        };
        let ours = || folder.command(["fst", "compile", script.to_str().unwrap(), "-o", "out.osn"]);
        let quiet = |mut command: Command| run(command.stderr(std::process::Stdio::null()));
        let [peer, own] = medians([&|| quiet(theirs()), &|| quiet(ours())]);
        print_times(task, peer, own);
        memory += &format!(
            "{task}: {:.0} MB against foma's {:.0} MB\n",
            peak_megabytes(&ours()),
            peak_megabytes(&theirs())
        );
    }
    look_up(&folder);
    print!("\n{memory}");
}

/// Uses the networks that were compiled last. The words are TRmorph's stems with common endings.
fn look_up(folder: &Folder) {
    let lexicon = read(shared("xfst/trmorph/analyzer.lexc"));
    let stems = lexicon
        .lines()
        .filter_map(|line| line.split([' ', '\t', ':']).next())
        .filter(|stem| stem.len() > 2 && stem.chars().all(char::is_lowercase));
    let endings =
        ["", "ler", "lar", "de", "da", "leri", "ları", "lerinden", "larından", "di", "dı"];
    let distinct: BTreeSet<_> =
        stems.flat_map(|stem| endings.map(|ending| format!("{stem}{ending}\n"))).collect();
    let mut words = Vec::from_iter(distinct);
    fastrand::Rng::with_seed(1).shuffle(&mut words);
    folder.write("words", words[..WORDS].concat());

    let sorted = |text: String| text.lines().map(str::to_owned).collect::<BTreeSet<_>>();
    let answers = sorted(folder.osnova("fst apply --up out.osn words", "").ok());
    assert!(
        answers == sorted(folder.shell("flookup out.bin < words")),
        "the two programs disagree"
    );
    let with_words =
        |command: &mut Command| run(command.stdin(File::open(folder.path("words")).unwrap()));
    let [peer, own, alone] = medians([
        &|| with_words(Command::new("flookup").arg(folder.path("out.bin"))),
        &|| with_words(&mut folder.command(["fst", "apply", "--up", "out.osn"])),
        &|| with_words(&mut folder.command(["fst", "apply", "--up", "out.osn", "-j1"])),
    ]);
    print_times(
        &format!("Look-up of {WORDS} distinct words in TRmorph ({} lines)", answers.len()),
        peer,
        own,
    );
    print_times("The same, on one thread", peer, alone);
}
