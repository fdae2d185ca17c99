//! Printing texts preprocessed, or in another script.

use osnova_annotate::format;
use osnova_annotate::stream::Passthrough;
use osnova_text::{Diagnostics, Reported};

use super::Run;
use crate::Transliterator;
use crate::internal::Recipe;
use crate::no_effect::no_effect;

/// Prints the texts as Unitex's `.snt`: normalised, with `{S}` marks and replacements.
pub fn preprocess(
    recipe: Recipe,
    run: &Run,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let mut opened = run.open(diagnostics);
    opened.settings.tagged = recipe.tagged;
    let reason = "in preprocessing, which comes before that pass";
    if !recipe.disambiguation.is_empty() {
        diagnostics.push(no_effect("--disambiguation", reason));
    }
    recipe.warn_of_dictionary_graphs(reason, diagnostics);
    // Marking sentences is this task's purpose, so the language's grammar runs on tagged text too.
    let loaded =
        Recipe { tagged: false, ..recipe }.resolve(diagnostics)?.load_preprocessing(diagnostics);
    loaded.whole?;
    let texts = loaded.texts(&opened.texts, opened.settings);
    run.print(&Passthrough, texts, |piece, ()| format::as_snt(piece), diagnostics)
}

/// Prints the texts in the script `to`. They are in the script `from`, or else in any that the language reads.
pub fn transliterate(
    recipe: &Recipe,
    from: Option<&str>,
    to: &str,
    run: &Run,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let mut opened = run.open(diagnostics);
    opened.settings.keeps_records = true;
    if recipe.tagged {
        diagnostics.push(no_effect(
            "--tagged",
            "on transliteration, which converts the codes in a tag too",
        ));
    }
    let transliterator = Transliterator::new(&recipe.resolve(diagnostics)?, from, to, diagnostics)?;
    run.print(
        &Passthrough,
        opened.without_passes(),
        |piece, ()| transliterator.convert(piece),
        diagnostics,
    )
}
