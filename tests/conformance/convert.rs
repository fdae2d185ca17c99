//! Real graphs through `grammar convert`, `flatten`, `draw` and `generate`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cases::{assert_same, lacks_subgraphs, table, unitex};
use crate::locate::{hits, run};
use crate::support::{Folder, shared};

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn every_case_finds_the_same_after_conversion() {
    for case in table("unitex/locate/cases.tsv") {
        let (folder, grammar) = (Folder::with(&[]), unitex(&case["grammar"]));
        folder.run(["grammar", "convert", &grammar, "-o", "text.rules"], "").ok();
        folder.osnova("grammar convert text.rules -o back.grf", "").ok();
        let flattening = folder.run(["grammar", "flatten", &grammar, "-o", "flat.grf"], "");
        let is_flat_exact =
            !["approximation", "scope"].iter().any(|w| flattening.stderr.contains(w));
        flattening.ok();
        let original = hits(run(&case, &grammar));
        for file in
            ["text.rules", "back.grf"].into_iter().chain(is_flat_exact.then_some("flat.grf"))
        {
            let converted = hits(run(&case, folder.path(file).to_str().unwrap()));
            assert_same(&format!("{} as {file}", case["name"]), &converted, &original);
        }
    }
}

fn graphs(folder: &Path) -> Vec<PathBuf> {
    let within = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => graphs(&path),
        Some(extension) if extension == "grf" => vec![path],
        _ => Vec::new(),
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| within(entry.unwrap().path())).collect()
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn every_graph_loads_and_draws() {
    let (folder, graphs) = (Folder::with(&[]), graphs(&shared("unitex")));
    assert!(graphs.len() >= 1800, "graphs have been lost");
    for path in graphs {
        let outcome = folder.run(["grammar", "draw", path.to_str().unwrap()], "");
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(outcome.stdout.contains(&format!(">{name}</text>")), "{name}: {}", outcome.stderr);
        assert!(outcome.stdout.ends_with("</svg>\n"));
        if !lacks_subgraphs(&path) {
            outcome.ok();
        }
    }
}

#[test]
#[ignore = "needs OSNOVA_SHARED"]
fn a_dictionary_graph_lists_a_dictionary() {
    let (folder, graph) = (Folder::with(&[]), unitex("lingua/en/Dela/Dnum.grf"));
    folder.run(["grammar", "generate", &graph, "--outputs=merge", "-n5000", "-on.dic"], "").ok();
    folder.osnova("dict compile n.dic -o n.osn", "").ok();
    let entries = folder.osnova("dict dump n.osn", "").ok();
    assert_eq!(entries.lines().count(), 5000);
    for entry in ["one,.DET+Dnum:s", "twenty-one,.DET+Dnum:p", "seventy thousand seven,.DET+Dnum:p"]
    {
        assert!(folder.read("n.dic").lines().any(|line| line == entry), "{entry}");
    }
}
