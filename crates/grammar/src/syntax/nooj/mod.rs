//! NooJ's grammars, drawn or as rule text, translated into Osnova's own items and outputs.
//!
//! This is desugaring. A file is first read into a tree whose leaves keep NooJ's notation. The
//! [`Translator`] then rewrites each leaf, or reports that it has no equivalent, so the compiler
//! and the matcher need only one notation:
//!
//! ```text
//! <N-Hum>            <N~Hum>
//! <ADV-MP="ly$">     $![ <.ADV><<ly$>>_f_ $] <.ADV>
//! <E>/<$A!=$N>       <E>/$A.UNEQUAL=N$
//! ```

mod constraint;
mod dataflow;
mod file;
mod label;
mod mask;
mod output;
mod pieces;
mod properties;
mod symbol;
#[cfg(test)]
mod tests;
mod translator;
mod variable;

use std::sync::Arc;

use osnova_text::{Diagnostic, Diagnostics, Files, Reporter, Severity, Source};

use super::{Definition, Expression, graph};
use crate::Definitions;
pub(crate) use file::contract;
use translator::Translator;

/// Whether a grammar reads tokens or letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// A syntactic grammar, which reads tokens.
    Syntax,
    /// A morphological grammar, which reads the letters of one word.
    Morphology,
}

/// Whether a file with this extension, in small letters, and this text is in NooJ's notation.
pub(crate) fn is_nooj(extension: &str, text: &str) -> bool {
    file::is_drawn(text)
        || text.trim_start().starts_with("# NooJ V")
        || matches!(extension, "nog" | "nom") && !graph::is_graph(text)
}

/// Reads a grammar. A faulty or unsupported item is reported and matches nothing.
pub(crate) fn load(
    files: &Files,
    source: &Arc<Source>,
    extension: &str,
    diagnostics: &mut Diagnostics,
) -> Result<Definitions, Diagnostic> {
    let (translated, gravest) =
        diagnostics.watch(|diagnostics| translate(files, source, extension, diagnostics));
    let (definitions, uses) = translated?;
    // An item that was refused may have been the capture that another one needs.
    if gravest != Some(Severity::Error) {
        dataflow::check(&definitions, &uses, diagnostics);
    }
    Ok(definitions)
}

/// The grammar in our own notation, and where its variables are set and read.
fn translate(
    files: &Files,
    source: &Arc<Source>,
    extension: &str,
    diagnostics: &mut Diagnostics,
) -> Result<(Definitions, dataflow::Uses), Diagnostic> {
    let (kind, mut definitions) = if file::is_drawn(source.text()) {
        let (kind, graphs) = file::parse(source, diagnostics)?;
        (kind, Definitions::linked(graphs, diagnostics))
    } else {
        let rules = Definitions::with_main_rule(source.clone(), diagnostics)?;
        (kind_of_rules(extension, source.text()), rules)
    };
    let mut translator = Translator::new(files, source, kind, &definitions.all, diagnostics);
    for graph_box in definitions.all.iter_mut().flat_map(|definition| &mut definition.boxes) {
        graph_box.content = translator.expression(&graph_box.content);
    }
    if kind == Kind::Morphology {
        wrap_in_word(&mut definitions, &mut translator);
    }
    definitions.has_constraints = translator.has_constraints;
    let uses = translator.uses;
    Ok((definitions, uses))
}

fn kind_of_rules(extension: &str, text: &str) -> Kind {
    let mut header = text.trim_start().lines().map_while(|line| line.strip_prefix('#'));
    let says_so = header.any(|line| line.trim().eq_ignore_ascii_case("Morphological grammar"));
    if extension == "nom" || extension != "nog" && says_so {
        Kind::Morphology
    } else {
        Kind::Syntax
    }
}

/// Makes matching begin at a new definition, which reads the main one by characters.
fn wrap_in_word(definitions: &mut Definitions, translator: &mut Translator<'_>) {
    let Definition { name, site, .. } = definitions.all[definitions.main].clone();
    translator.span = site.span.clone();
    let mark = |text| translator.mark(text);
    let call = Expression::Call(name.clone(), site.span.clone());
    let items = if translator.reads_whole_word {
        // An output cannot quote a capture that is still open, so the word is read ahead.
        let word = translator.captured("0", translator.angle("MOT", None));
        vec![translator.look_ahead(word, true), mark("$<"), call, mark("$>")]
    } else {
        vec![mark("$<"), translator.captured("0", call), mark("$>")]
    };
    definitions.callees.push([(name, definitions.main)].into_iter().collect());
    definitions.main = definitions.all.len();
    definitions.all.push(Definition::from_expression("<word>", site, Expression::Sequence(items)));
    definitions.is_word_grammar = true;
}
