//! A grammar as a picture, as one transducer, or as the list of its paths.

use osnova_annotate::stream::Completion;
use osnova_grammar::author::{self, Flattened, Paths};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, Reporter};

use super::GrammarTask;
use crate::Outputs;
use crate::internal::extension;
use crate::internal::output::{self, write_bytes};

/// The notation of a flattened grammar.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum FlatFormat {
    /// One Unitex graph
    Grf,
    /// Rule text
    Rules,
    /// AT&T text, which `osnova fst` reads
    Att,
}

impl GrammarTask {
    /// Draws the rule or subgraph `rule` as SVG, or else the main one and all that it calls.
    pub fn draw(&self, rule: Option<&str>, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let output = self.output.as_deref();
        if let Some(path) = output.filter(|_| ["png", "pdf", "jpg"].contains(&&*extension(output)))
        {
            let error =
                Diagnostic::error("pictures are written only as SVG").in_file(path.display(), None);
            let hint =
                "end the name in .svg, and convert that file with a tool such as rsvg-convert";
            return Err(diagnostics.fail(error.with_hint(hint)));
        }
        let definitions = self.load(diagnostics)?;
        // A stored graph is shown as it is, which helps to find its fault. A faulty rule has no boxes.
        if !author::is_drawn(&definitions) {
            diagnostics.verdict()?;
        }
        let drawings = author::drawings(&definitions, rule).or_report(diagnostics)?;
        write_bytes(output, author::svg(&drawings), diagnostics)
    }

    /// Replaces every call by what it calls. A recursive call that does not end its path is followed
    /// `depth` times. The format is that which the output is named for, unless it is given, or else a graph.
    pub fn flatten(
        &self,
        depth: usize,
        format: Option<FlatFormat>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let output = self.output.as_deref();
        let named = match extension(output).as_str() {
            "rules" => FlatFormat::Rules,
            "att" => FlatFormat::Att,
            _ => FlatFormat::Grf,
        };
        let definitions = diagnostics.strictly(|diagnostics| self.load(diagnostics))??;
        let text = diagnostics.strictly(|diagnostics| {
            let text =
                Flattened::new(&definitions, depth, diagnostics).and_then(|flat| {
                    match format.unwrap_or(named) {
                        FlatFormat::Grf => Ok(flat.to_graph("Main", diagnostics)?.to_grf()),
                        FlatFormat::Rules => flat.to_rules(diagnostics),
                        FlatFormat::Att => flat.to_att(),
                    }
                });
            text.or_report(diagnostics)
        })??;
        write_bytes(output, text, diagnostics)
    }

    /// Lists at most `count` of the grammar's paths, the shortest first.
    pub fn generate(
        &self,
        count: usize,
        outputs: Outputs,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let outputs = match outputs {
            Outputs::Ignore => author::Outputs::Ignore,
            Outputs::Merge => author::Outputs::Merge,
            Outputs::Replace => author::Outputs::Replace,
        };
        let definitions = self.load(diagnostics)?;
        let mut paths = Paths::new(&definitions, outputs, diagnostics);
        diagnostics.verdict()?;
        output::write(self.output.as_deref(), diagnostics, |out, diagnostics| {
            paths.by_ref().take(count).try_for_each(|line| writeln!(out, "{line}"))?;
            if paths.next().is_some() {
                let message = format!("the list is cut after {count} lines");
                diagnostics.push(Diagnostic::note(message).with_hint("-n lists more"));
            } else if paths.gave_up() {
                let message =
                    "the list is cut: the next paths are too long, or only repeat its lines";
                let hint = "look for a loop that reads no word, or list a subgraph";
                diagnostics.push(Diagnostic::warning(message).with_hint(hint));
            }
            Ok(Completion::Whole)
        })
    }
}
