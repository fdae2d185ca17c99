//! Osnova beside Unitex. The arguments pick among `search`, `grammars`, `cascade`, `compile` and `portuguese`.
//!
//! `OSNOVA_UNITEX` names Unitex's `UnitexToolLogger`, and `OSNOVA_SHARED` the folder of the data.

mod cascade;
mod dictionaries;
mod search;
#[path = "../../tests/support/mod.rs"]
mod support;
#[path = "../timing.rs"]
mod timing;

use std::env;
use std::process::{Command, Stdio};

use support::{Folder, shared};

fn main() {
    let folder = Folder::with(&[]);
    let files = "lingua/en/Alphabet.txt lingua/en/Dela/dela-en-public.* lingua/en/Graphs/Preprocessing/Sentence locate/grammars/*";
    folder.shell(&format!(
        "here=$PWD && cd '{}' && cp -r {files} \"$here\" && chmod -R u+w \"$here\"",
        shared("unitex").display()
    ));
    let picked: Vec<_> =
        env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts: [(&str, &dyn Fn()); 5] = [
        ("search", &|| search::patterns(&folder)),
        ("grammars", &|| search::grammars(&folder)),
        ("cascade", &cascade::casen),
        ("compile", &|| dictionaries::compile(&folder)),
        ("portuguese", &dictionaries::portuguese),
    ];
    println!("| Task | Unitex | Osnova | Ratio |\n|---|---|---|---|");
    for (_, run) in
        parts.iter().filter(|(name, _)| picked.is_empty() || picked.iter().any(|word| word == name))
    {
        run();
    }
}

fn unitex(folder: &Folder, line: &str) {
    let program = env::var_os("OSNOVA_UNITEX").expect("OSNOVA_UNITEX must name UnitexToolLogger");
    let mut command = Command::new(std::path::absolute(program).unwrap());
    timing::run(
        command.args(line.split_whitespace()).current_dir(folder.path("")).stderr(Stdio::null()),
    );
}
