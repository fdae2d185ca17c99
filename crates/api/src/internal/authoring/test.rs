//! Running the examples that are written in a grammar.

use std::path::Path;

use osnova_annotate::stream::{self, Piece, Text};
use osnova_annotate::{Locate, Match, Options};
use osnova_grammar::Example;
use osnova_text::{Diagnostics, Reported};

use crate::input::Opened;
use crate::internal::{Passes, Recipe};
use crate::{Grammar, Language, Outputs, Policy};

/// How a grammar did on its examples.
#[derive(Clone, Copy, Debug)]
pub struct Tested {
    /// The number of examples and counterexamples.
    pub examples: usize,
    /// How many of them hold.
    pub passed: usize,
    /// The number of rules, without those that only contexts call.
    pub rules: usize,
    /// How many of those an example goes through.
    pub reached: usize,
}

/// Runs the examples of the grammar at `path` after the recipe's cascade. Each that fails is an error, and
/// each rule that none reaches gets a warning.
pub fn test(
    recipe: Recipe,
    path: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<Tested, Reported> {
    let language = recipe.load(diagnostics)?;
    let mut query = Grammar::file(path).policy(Policy::All).outputs(Outputs::Merge);
    query.is_draft = true;
    let query = query.compile_reporting(&language, diagnostics)?;
    language.whole()?;
    let grammar = query.compiled.matcher.grammar();
    let examples = query.definitions(diagnostics)?.examples();
    if examples.is_empty() {
        let site = &grammar.rules[grammar.main].site;
        return Err(diagnostics
            .fail(site.error("the grammar has no example", "add a line `#example TEXT`")));
    }
    let matcher = query.matcher(Options { traces: true, ..Options::default() });
    let is_reached = (0..grammar.rules.len()).map(|rule| rule == grammar.main).collect();
    let job = Locate { matcher: &matcher, ..query.job() };
    let mut tester = Tester { language: &language, job, is_reached };
    let passed = examples.iter().filter(|example| tester.passes(example, diagnostics)).count();

    let mut tested = Tested { examples: examples.len(), passed, rules: 0, reached: 0 };
    let rules = grammar.rules.iter().zip(tester.is_reached).zip(grammar.serves_only_contexts());
    for ((rule, is_reached), _) in rules.filter(|(_, only_in_contexts)| !only_in_contexts) {
        tested.rules += 1;
        tested.reached += usize::from(is_reached);
        if !is_reached {
            diagnostics.push(
                rule.site
                    .warning(format!("no example reaches `{}`", rule.name), "add one that does"),
            );
        }
    }
    Ok(tested)
}

struct Tester<'a> {
    language: &'a Language,
    job: Locate<'a>,
    /// For each rule, whether an example has gone through it.
    is_reached: Vec<bool>,
}

impl Tester<'_> {
    /// An example is `TEXT`, or `context [[TEXT]] context`, and then perhaps `=> the text with its outputs`.
    fn passes(&mut self, example: &Example, diagnostics: &mut Diagnostics) -> bool {
        let (marked, wanted) = example
            .text
            .split_once(" => ")
            .map_or((&*example.text, None), |(a, b)| (a, Some(b.trim())));
        let parts =
            marked.split_once("[[").and_then(|(left, rest)| Some((left, rest.split_once("]]")?)));
        let (left, (middle, right)) = parts.unwrap_or(("", (marked.trim(), "")));
        let text = [left, middle, right].concat();
        let span = left.len() as u64..(left.len() + middle.len()) as u64;
        let placed = |piece: &Piece, matches: Vec<Match>| {
            let source = piece.source();
            matches.into_iter().map(|found| (source.bytes(&found.span), found)).collect()
        };
        let found = stream::gather(
            &self.job,
            self.language.texts(&Opened::of(Text::Memory(&text)), Passes::All),
            placed,
            diagnostics,
        );
        let whole: Vec<_> =
            found.iter().filter(|(bytes, _)| *bytes == span).map(|(_, found)| found).collect();
        let fitting =
            whole.iter().filter(|found| wanted.is_none_or(|wanted| found.output.trim() == wanted));
        let (message, hint) = match (example.is_counter, fitting.clone().next(), whole.first()) {
            (true, None, _) => return true,
            (false, Some(_), _) => {
                let callees = fitting.flat_map(|found| &found.trace).filter_map(|step| step.callee);
                callees.for_each(|rule| self.is_reached[rule] = true);
                return true;
            }
            (true, Some(_), _) => (
                "the grammar matches this counterexample",
                "`locate --format trace` shows how".to_owned(),
            ),
            (false, None, Some(other)) => (
                "the grammar writes something else for this example",
                format!("it writes `{}`", other.output),
            ),
            (false, None, None) => {
                let longest = found
                    .iter()
                    .map(|(bytes, _)| bytes)
                    .max_by_key(|bytes| bytes.end - bytes.start);
                let part = longest.map(|bytes| {
                    format!("it matches only `{}`", &text[bytes.start as usize..bytes.end as usize])
                });
                (
                    "the grammar does not match this example",
                    part.unwrap_or(
                        "it matches no part of it; `analyze` shows the words' readings".to_owned(),
                    ),
                )
            }
        };
        diagnostics.push(example.site.error(message, hint));
        false
    }
}
