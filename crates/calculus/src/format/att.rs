//! AT&T text: `source target input output weight` for an arc, and `state weight` for a final state.

use std::fmt::Write;

use osnova_fsm::{Label, Relation, Symbol, Weight};
use osnova_text::{Fault, Severity, Source};

use super::reader::{Listing, OTHER, SAME};
use crate::Compiler;
use crate::compiler::Step;
use crate::network::Networks;

/// How foma and HFST write the empty string.
pub const EPSILON: &str = "@0@";

/// HFST's names for the characters that separate columns.
const BLANKS: [(&str, &str); 2] = [("\t", "@_TAB_@"), (" ", "@_SPACE_@")];

/// Reads the networks of a file, in which a line of `--` separates them.
pub(crate) fn read(compiler: &mut Compiler<'_>, source: &Source) -> Step<Networks> {
    let lines: Vec<_> = source.text().lines().filter(|line| !line.trim().is_empty()).collect();
    if lines.is_empty() {
        let fault = Fault::new(
            source.text(),
            "the file is empty, so the network has no word",
            "check the export that wrote it",
        );
        compiler.diagnostics.push(source.report(Severity::Warning, fault));
    }
    let mut networks = Vec::new();
    for (number, lines) in lines.split(|line| line.trim() == "--").enumerate() {
        let mut listing = Listing::default();
        let outcome = lines.iter().try_for_each(|line| {
            read_line(line, compiler.att_epsilon.as_deref().unwrap_or(EPSILON), &mut listing)
        });
        compiler.parsed(source, outcome)?;
        networks.push((format!("network {}", number + 1), listing.finish(compiler.limit)?.into()));
    }
    Ok(networks)
}

fn read_line<'a>(line: &'a str, epsilon: &str, listing: &mut Listing) -> Result<(), Fault<'a>> {
    // Between tabs a space is a symbol; beside another symbol it is a slip.
    let trimmed =
        |field: &'a str| if field.trim_ascii().is_empty() { field } else { field.trim_ascii() };
    let fields: Vec<_> = if line.contains('\t') {
        line.trim_end_matches('\t').split('\t').map(trimmed).collect()
    } else {
        line.split_ascii_whitespace().collect()
    };
    let weight = |field: Option<&&'a str>| match field {
        Some(text) => text.parse().ok().and_then(Weight::new).ok_or_else(|| {
            Fault::new(
                text,
                "the weight is not a number",
                "write it as 0.5, and separate the columns with tabs",
            )
        }),
        None => Ok(Weight::FREE),
    };
    let source = listing.state(fields[0])?;
    match fields[..] {
        [_] | [_, _] => weight(fields.get(1)).map(|weight| listing.set_final(source, weight)),
        [_, target, input, ..] if fields.len() <= 5 && !fields.contains(&"") => {
            let [input, output] = [input, fields.get(3).unwrap_or(&input)].map(|name| match name {
                EPSILON | "<eps>" | "<epsilon>" => Symbol::EPSILON,
                _ if name == epsilon => Symbol::EPSILON,
                _ => listing.symbol(
                    &BLANKS.iter().fold(name.to_owned(), |name, (blank, written)| {
                        name.replace(written, blank)
                    }),
                ),
            });
            let target = listing.state(target)?;
            listing.add_arc(
                line,
                source,
                Label { input, output, weight: weight(fields.get(4))? },
                target,
            )
        }
        _ => Err(Fault::new(
            line,
            "this line is neither an arc nor a final state",
            "an arc is `source target input output`, with a weight or without",
        )),
    }
}

/// The text for `relation`. foma needs a space as it is, and OpenFst needs it hidden.
pub fn write(relation: &Relation, epsilon: &str, hides_spaces: bool) -> String {
    let transducer = relation.transducer();
    let names = names(relation, epsilon, hides_spaces);
    let mut text = String::new();
    let is_weighted = transducer.is_weighted();
    for (source, arc) in transducer.all_arcs() {
        _ = write!(
            text,
            "{}\t{}\t{}\t{}",
            source.0,
            arc.target.0,
            names[arc.label.input.index()],
            names[arc.label.output.index()]
        );
        _ = if is_weighted { writeln!(text, "\t{}", arc.label.weight) } else { writeln!(text) };
    }
    // The format has no alphabet, so a symbol that no path has gets an arc that leads nowhere.
    for (symbol, _) in super::unused_symbols(relation) {
        _ = writeln!(text, "0\t{}\t{1}\t{1}", transducer.state_count(), names[symbol.index()]);
    }
    for state in transducer.states().filter(|&state| transducer.is_final(state)) {
        _ = writeln!(text, "{}", state.0);
    }
    text
}

/// OpenFst's table of the symbols that [`write()`] uses when it hides spaces.
pub fn symbol_table(relation: &Relation) -> String {
    names(relation, EPSILON, true)
        .iter()
        .enumerate()
        .map(|(number, name)| format!("{name}\t{number}\n"))
        .collect()
}

fn names(relation: &Relation, epsilon: &str, hides_spaces: bool) -> Vec<String> {
    let is_hidden = |name: &str| hides_spaces || name != " " && name.trim_ascii() != name;
    let name = |number| match Symbol(number as u32) {
        Symbol::EPSILON => epsilon.to_owned(),
        Symbol::SAME => SAME.to_owned(),
        Symbol::OTHER => OTHER.to_owned(),
        symbol => {
            let name = relation.sigma().name(symbol);
            BLANKS[..1 + usize::from(is_hidden(name))]
                .iter()
                .fold(name.to_owned(), |name, (blank, written)| name.replace(blank, written))
        }
    };
    (0..relation.sigma().end()).map(name).collect()
}
