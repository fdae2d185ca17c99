//! A whole grammar as rule text, as graphs to save, or as graphs to look at.

use std::path::Path;

use indexmap::IndexSet;
use osnova_text::{Diagnostic, Diagnostics};

use super::chart::Chart;
use super::names::Names;
use super::{Drawing, Notation, comments, group_output, portable, rule_text, unfold};
use crate::Definitions;
use crate::syntax::Definition;

/// The files that `definitions` were read from. One may come several times.
pub fn source_paths(definitions: &Definitions) -> impl Iterator<Item = &Path> {
    definitions.all.iter().map(|definition| definition.site.source.path())
}

/// Whether some graph or rule calls the main one.
pub fn calls_main(definitions: &Definitions) -> bool {
    definitions
        .callees
        .iter()
        .flat_map(|called| called.values())
        .any(|&callee| callee == definitions.main)
}

/// Whether every part of the grammar is a stored graph, whose boxes have their places.
pub fn is_drawn(definitions: &Definitions) -> bool {
    definitions.all.iter().all(|definition| Drawing::stored(definition).is_some())
}

/// The grammar as rule text, with the rule `Main` first.
pub fn to_rules(
    definitions: &Definitions,
    diagnostics: &mut Diagnostics,
) -> Result<String, Diagnostic> {
    let mut names = Names::default();
    let callees = new_names(definitions, "Main", &mut names);
    let mut charts = charts(definitions, Notation::Rules, diagnostics)?;
    let mut rules = Vec::new();
    for index in main_first(definitions) {
        portable::adapt(&mut charts[index], Notation::Rules)?;
        rules.push(rule_text::write(&charts[index], &callees[index], &callees, Some(&mut names))?);
    }
    Ok(rules.join("\n"))
}

/// The grammar as graphs for one folder. The first is the main one, named `main_name`; no other
/// has a name in `taken`.
pub fn to_graphs(
    definitions: &Definitions,
    main_name: &str,
    taken: &[String],
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Drawing>, Diagnostic> {
    let mut names = Names::default();
    for name in taken {
        names.reserve(name);
    }
    let callees = new_names(definitions, main_name, &mut names);
    let mut charts = charts(definitions, Notation::Graph, diagnostics)?;
    let graph = |index: usize| match Drawing::stored(&definitions.all[index]) {
        Some(mut stored) => {
            let called = &definitions.callees[index];
            stored.rename_calls(|name| called.get(name).map(|&callee| callees[callee].as_str()));
            Ok(Drawing { name: callees[index].clone(), ..stored })
        }
        None => {
            portable::adapt(&mut charts[index], Notation::Graph)?;
            Ok(Drawing::from_chart(&charts[index], &callees[index], &callees))
        }
    };
    main_first(definitions).map(graph).collect()
}

/// The graph or rule named `only`, or else the main one and all that it calls.
pub fn drawings(definitions: &Definitions, only: Option<&str>) -> Result<Vec<Drawing>, Diagnostic> {
    let names: Vec<_> = definitions.all.iter().map(|definition| definition.name.clone()).collect();
    let chosen: Vec<_> = match only {
        Some(name) => (0..names.len()).filter(|&index| names[index] == name).collect(),
        None => called_by_main(definitions),
    };
    if let (Some(name), []) = (only, &chosen[..]) {
        let path = definitions.all[definitions.main].site.source.path();
        return Err(Diagnostic::error(format!("no rule or graph is named `{name}`"))
            .with_hint(format!("there are: {}", names.join(", ")))
            .in_file(path.display(), None));
    }
    drawings_at(definitions, chosen)
}

/// The name of each graph or rule, with the line on which it begins.
pub fn outline(definitions: &Definitions) -> impl Iterator<Item = (&str, usize)> {
    definitions.all.iter().map(|Definition { name, site, .. }| {
        (name.as_str(), site.source.place(site.span.clone()).line.unwrap_or(1))
    })
}

/// A drawing of each definition in `chosen`: the stored graph if there is one, or else a new
/// layout.
pub(super) fn drawings_at(
    definitions: &Definitions,
    chosen: Vec<usize>,
) -> Result<Vec<Drawing>, Diagnostic> {
    let names: Vec<_> = definitions.all.iter().map(|definition| definition.name.clone()).collect();
    let stored: Vec<_> =
        chosen.iter().map(|&index| Drawing::stored(&definitions.all[index])).collect();
    // A picture need not match as the rules do, so the warnings about that are not wanted.
    let charts = match stored.contains(&None) {
        true => charts(definitions, Notation::Graph, &mut Diagnostics::default())?,
        false => Vec::new(),
    };
    let drawing = |(index, stored): (usize, Option<Drawing>)| {
        stored.unwrap_or_else(|| Drawing::from_chart(&charts[index], &names[index], &names))
    };
    Ok(chosen.into_iter().zip(stored).map(drawing).collect())
}

/// The chart of each definition, with its comments, and with the outputs of groups placed for
/// `notation`.
fn charts(
    definitions: &Definitions,
    notation: Notation,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Chart>, Diagnostic> {
    let chart = |(index, comments)| Ok(Chart { comments, ..unfold::chart(definitions, index)? });
    let charts = comments::read(definitions).into_iter().enumerate().map(chart);
    let mut charts = charts.collect::<Result<Vec<_>, Diagnostic>>()?;
    group_output::place(&mut charts, definitions.main, notation, diagnostics);
    Ok(charts)
}

/// A name for each definition that is unique, and safe for a rule or a file.
fn new_names(definitions: &Definitions, main_name: &str, names: &mut Names) -> Vec<String> {
    names.reserve(main_name);
    let name = |index: usize| match index == definitions.main {
        true => main_name.to_owned(),
        false => names.fresh(&definitions.all[index].name),
    };
    (0..definitions.all.len()).map(name).collect()
}

fn main_first(definitions: &Definitions) -> impl Iterator<Item = usize> {
    let others = (0..definitions.all.len()).filter(|&index| index != definitions.main);
    [definitions.main].into_iter().chain(others)
}

/// The main definition, followed by all that it reaches, in the order of the grammar.
pub(super) fn called_by_main(definitions: &Definitions) -> Vec<usize> {
    let mut reached = IndexSet::from([definitions.main]);
    let mut done = 0;
    while let Some(&caller) = reached.get_index(done) {
        reached.extend(definitions.callees[caller].values());
        done += 1;
    }
    main_first(definitions).filter(|index| reached.contains(index)).collect()
}
