//! CasEN, a French cascade for named entities, from the raw text to the tagged one.

use std::collections::HashMap;

use crate::support::{Folder, read, shared};
use crate::timing::{medians, print_times, run};
use crate::unitex;

const DICTIONARIES: [&str; 5] = [
    "profession.bin",
    "Delaf.bin",
    "Dela/CasEN_Ambiguites-.bin",
    "Dela/CasEN_Dico.bin",
    "Dela/Prolex-Unitex-BestOf_2_2_fra.bin",
];

pub fn casen() {
    let folder = Folder::with(&[]);
    let files = "casen/* lingua/fr/Dela/profession.* dictionaries/older/fr-2014/Delaf.*";
    folder.shell(&format!(
        "here=$PWD && cd '{}' && cp -r {files} \"$here\" && chmod -R u+w \"$here\" && mkdir \"$here/text_snt\"",
        shared("unitex").display()
    ));
    // A line that ends in `@` names a generalisation graph.
    let listed = read(folder.path("Cassys/all-passes.csc"));
    let passes = Vec::from_iter(listed.lines().filter(|line| !line.ends_with('@')));
    folder.write("passes.csc", passes.join("\n") + "\n");

    let line = format!(
        "annotate --alphabet Alphabet.txt -d {} --morph-dict Delaf.bin --repository Graphs \
         --cascade passes.csc --format csc text.txt -o ours.txt",
        DICTIONARIES.join(" -d ")
    );
    let ours = || run(folder.command(line.split_whitespace()).stderr(std::process::Stdio::null()));
    let theirs = || {
        unitex(&folder, "Normalize text.txt -r Norm.txt");
        unitex(&folder, "Tokenize text.snt -a Alphabet.txt");
        unitex(&folder, &format!("Dico -t text.snt -a Alphabet.txt {}", DICTIONARIES.join(" ")));
        unitex(&folder, "Cassys -t text.snt -a Alphabet.txt -l passes.csc -rGraphs/ -wDelaf.bin");
    };
    // This first run fills the cache, and Unitex compiles its graphs beforehand too.
    ours();
    for pass in &passes {
        let graph = pass.split('"').nth(1).unwrap().replace(".fst2", ".grf");
        unitex(&folder, &format!("Grf2Fst2 Graphs/{graph} -y -a Alphabet.txt -d Graphs"));
    }

    let [peer, own] = medians([&theirs, &ours]);
    let share = agreement(&read(folder.path("text_csc.txt")), &folder.read("ours.txt"));
    assert!(share > 0.98, "only {share} of the tags agree");
    let task = format!("CasEN, {} passes ({:.1}% of the tags agree)", passes.len(), share * 100.0);
    print_times(&task, peer, own);
}

/// The tags that both texts have, as a share of those of the text that has more. A tag is known by its
/// codes and by its text after the last tag inside it.
fn agreement(theirs: &str, ours: &str) -> f64 {
    let ours = ours.replace("&lt;", "<").replace("&gt;", ">");
    let [theirs, ours] = [theirs, &ours].map(|text| {
        let mut counts = HashMap::<&str, usize>::new();
        for before_end in text.rsplit("</csc>").skip(1) {
            *counts.entry(before_end.rsplit("<form>").next().unwrap()).or_default() += 1;
        }
        counts
    });
    let common: usize =
        theirs.iter().map(|(tag, count)| count.min(ours.get(tag).unwrap_or(&0))).sum();
    common as f64 / theirs.values().sum::<usize>().max(ours.values().sum()) as f64
}
