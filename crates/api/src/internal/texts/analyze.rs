//! Printing the readings of words.

use osnova_annotate::{Analyze, Paths, format, stream};
use osnova_text::{Diagnostics, Reported};

use super::Run;
use crate::internal::{Passes, Recipe};
use crate::no_effect::no_effect;

/// How readings are printed.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum AnalysisFormat {
    /// A line for each word or multi-word entry, with its DELAF entries
    Text,
    /// An object for each token and each multi-word entry
    Jsonl,
    /// A line for each path through each sentence's readings, after the sentence's number
    Paths,
}

/// Prints the readings of each word, or only the unknown words.
pub fn analyze(
    recipe: Recipe,
    run: &Run,
    format: AnalysisFormat,
    only_unknown: bool,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let opened = run.open(diagnostics);
    let language = recipe.load_for(&opened, diagnostics)?;
    language.whole()?;
    language.check_dictionaries(&opened, diagnostics);
    let lexicon = language.lexicon();
    let texts = language.texts(&opened, Passes::BeforeCascade);
    let job = Analyze { lexicon, only_unknown };
    match format {
        AnalysisFormat::Text => run.print(&job, texts, format::analyses_as_text, diagnostics),
        AnalysisFormat::Jsonl => run.print(&job, texts, format::analyses_as_jsonl, diagnostics),
        AnalysisFormat::Paths => run.write(diagnostics, |out, diagnostics| {
            if only_unknown {
                diagnostics.push(no_effect(
                    "--unknown",
                    "with --format paths, whose paths go through every word",
                ));
            }
            let mut number = 0_u64;
            let write = |sentences: Vec<Vec<String>>| {
                sentences.iter().try_for_each(|paths| {
                    number += 1;
                    paths.iter().try_for_each(|path| writeln!(out, "{number}\t{path}"))
                })
            };
            stream::run(&Paths { lexicon }, texts, |_, found| found, write, diagnostics)
        }),
    }
}
