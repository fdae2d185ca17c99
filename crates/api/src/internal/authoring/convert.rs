//! Graphs as rule text, and rule text as Unitex graphs.

use std::fs;
use std::path::Path;

use osnova_grammar::{Definitions, author};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, Reporter};

use super::{GrammarTask, is_source};
use crate::internal::extension;
use crate::internal::output::write_bytes;
use crate::no_effect::no_effect;

/// A notation to convert a grammar to.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum GrammarNotation {
    /// One file of rule text
    Rules,
    /// The main graph, and a file beside it for each other rule
    Grf,
}

impl GrammarTask {
    /// Writes the grammar in `notation`, or else in that which the output is named for, or else in the one
    /// that it is not in. Files with the names of its subgraphs are replaced only with `force`.
    pub fn convert(
        &self,
        notation: Option<GrammarNotation>,
        force: bool,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let output = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let definitions = diagnostics.strictly(|diagnostics| self.load(diagnostics))??;
        let notation =
            notation.unwrap_or(match (&*extension(output), &*extension(Some(&self.path))) {
                ("rules", _) => GrammarNotation::Rules,
                ("grf", _) | (_, "rules") => GrammarNotation::Grf,
                _ => GrammarNotation::Rules,
            });
        let text = match (notation, output) {
            (GrammarNotation::Rules, _) => author::to_rules(&definitions, diagnostics),
            (GrammarNotation::Grf, None) => self.only_graph(&definitions, diagnostics),
            (GrammarNotation::Grf, Some(main)) => {
                let files = diagnostics.strictly(|diagnostics| {
                    graph_files(&definitions, main, force, diagnostics).or_report(diagnostics)
                })??;
                return files
                    .into_iter()
                    .try_for_each(|(path, text)| write_bytes(Some(&path), text, diagnostics));
            }
        };
        if force {
            diagnostics.push(no_effect("--force", "here, since no subgraph gets a file"));
        }
        write_bytes(output, text.or_report(diagnostics)?, diagnostics)
    }

    fn only_graph(
        &self,
        definitions: &Definitions,
        diagnostics: &mut Diagnostics,
    ) -> Result<String, Diagnostic> {
        match &author::to_graphs(definitions, "Main", &[], diagnostics)?[..] {
            [only] => Ok(only.to_grf()),
            graphs => Err(Diagnostic::error(format!("the grammar makes {} graphs", graphs.len()))
                .with_hint("name the main one with -o, and the others are put beside it")
                .in_file(self.path.display(), None)),
        }
    }
}

/// The file of each graph, with its content. The folder for them is made.
fn graph_files(
    definitions: &Definitions,
    main: &Path,
    force: bool,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<(std::path::PathBuf, String)>, Diagnostic> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let beside = |name: &str| main.with_file_name(format!("{name}.grf"));
    let neighbours = author::source_paths(definitions).filter(|source| {
        let file = source.file_name().unwrap_or_default();
        extension(Some(source)) == "grf" && is_source(definitions, &main.with_file_name(file))
    });
    let taken: Vec<_> = neighbours.map(stem).collect();
    let name = stem(main);
    let is_callable = extension(Some(main)) == "grf" && !name.contains(':') && name.trim() == name;
    if author::calls_main(definitions) && !is_callable {
        return Err(Diagnostic::error("the main graph is called, and no call can name this file")
            .with_hint("give -o a name without `:` that ends in .grf")
            .in_file(main.display(), None));
    }
    let graphs = author::to_graphs(definitions, &name, &taken, diagnostics)?;
    let mut files: Vec<_> =
        graphs[1..].iter().map(|graph| (beside(&graph.name), graph.to_grf())).collect();
    for (path, text) in &files {
        let is_input = is_source(definitions, path);
        if is_input || !force && fs::read(path).is_ok_and(|old| old != text.as_bytes()) {
            let hint = if is_input { "" } else { ", or replace it with --force" };
            return Err(Diagnostic::error("a subgraph would replace this file")
                .with_hint(format!("write to another folder{hint}"))
                .in_file(path.display(), None));
        }
    }
    if let Some(folder) = main.parent() {
        fs::create_dir_all(folder).map_err(|error| Diagnostic::io("create", folder, &error))?;
    }
    // The main graph comes last, so that it never calls a file that could not be written.
    files.push((main.to_owned(), graphs[0].to_grf()));
    Ok(files)
}
