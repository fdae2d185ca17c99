//! Damaged compiled files, and runs that are killed, run out of room, or meet each other.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use crate::samples::inputs;
use crate::support::Folder;

/// The file cut short at, and with a bit changed at, each of some 40 places.
fn damaged(whole: &[u8]) -> impl Iterator<Item = [Vec<u8>; 2]> {
    (0..whole.len()).step_by(whole.len().div_ceil(40)).map(|at| {
        let mut changed = whole.to_vec();
        changed[at] ^= 1 << (at % 8);
        [whole[..at].to_vec(), changed]
    })
}

#[test]
fn a_damaged_osn_of_any_kind_is_refused() {
    let folder = inputs();
    for (file, command) in [
        ("dictionary-1.osn", "dict dump"),
        ("transducer-1.osn", "fst apply --down"),
        ("accents-1.osn", "accent --lang . --model"),
        ("durations-1.osn", "accent --lang . --format jsonl --durations"),
    ] {
        for content in damaged(&fs::read(folder.path(file)).unwrap()).flatten() {
            folder.write(file, content);
            let outcome = folder.osnova(&format!("{command} {file}"), "ki");
            outcome.fails_with(&[file]);
            assert_eq!(outcome.stdout, "");
        }
    }
}

/// It has no checksum, so a changed letter is only another word.
#[test]
fn a_bin_that_is_cut_is_refused_and_one_that_is_changed_does_not_crash() {
    let folder = inputs();
    for [cut, changed] in damaged(&fs::read(folder.path("u.bin")).unwrap()) {
        folder.write("u.bin", cut);
        folder.osnova("analyze -d u.bin", "two cats").fails_with(&["u.bin"]);
        folder.write("u.bin", changed);
        assert!(folder.osnova("analyze -d u.bin", "two cats").status <= 1);
    }
}

#[test]
fn a_kill_leaves_the_old_file() {
    let folder = Folder::with(&[("out", "precious")]);
    let mut child = folder
        .command(["locate", "-j1", "-e", "a", "-o", "out"])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // Once the pipe has taken several pieces, the matches of the first have been written.
    child.stdin.as_ref().unwrap().write_all("a bcdefghijk ".repeat(200_000).as_bytes()).unwrap();
    let sizes =
        fs::read_dir(folder.path("")).unwrap().map(|file| file.unwrap().metadata().unwrap().len());
    assert!(sizes.max().unwrap() > 100_000);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.read("out"), "precious");
}

fn words(code: &str) -> String {
    (0..20_000_u64).map(|number| format!("w{:x},.{code}\n", number.pow(4))).collect::<String>()
        + "word,."
        + code
}

/// A cap on the size of files makes a write fail halfway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = Folder::with(&[("out", "precious"), ("d.dic", &words("N"))]);
    for line in [
        "dict compile d.dic",
        "inflect d.dic",
        "locate -e w d.dic",
        "fst import --format words d.dic",
    ] {
        let outcome = folder.capped("-f 16", &format!("{line} -o out"));
        outcome.fails_with(&["cannot write", "out"]);
        assert_eq!(folder.shell("ls -A; cat out"), "d.dic\nout\nprecious", "{line}");
    }
    assert_eq!(
        folder.capped("-f 16", "analyze -d d.dic --unknown out").ok(),
        "precious\n",
        "the cache is no need"
    );
}

#[test]
fn runs_that_share_a_cache_do_not_harm_each_other() {
    let folder = Folder::with(&[("A.dic", &words("A")), ("B.dic", &words("B"))]);
    std::thread::scope(|scope| {
        for code in ["A", "B"].repeat(4) {
            let folder = &folder;
            scope.spawn(move || {
                for _ in 0..3 {
                    let outcome = folder.osnova(&format!("analyze -d {code}.dic"), "word");
                    assert_eq!(
                        (outcome.stdout, outcome.stderr),
                        (format!("word\tword,.{code}\n"), String::new())
                    );
                }
            });
        }
    });
    assert_eq!(fs::read_dir(folder.path("cache")).unwrap().count(), 2);
}

/// The fuzzer found this.
#[test]
fn an_index_that_is_out_of_place_is_refused_whatever_the_checksum() {
    let folder = inputs();
    let mut file = fs::read(folder.path("dictionary-1.osn")).unwrap();
    file.insert(file.len() - 30, 0);
    let checksum = crc32fast::hash(&file[20..]);
    file[16..20].copy_from_slice(&checksum.to_le_bytes());
    folder.write("d.osn", file);
    folder.osnova("dict dump d.osn", "").fails_with(&["damaged"]);
}
