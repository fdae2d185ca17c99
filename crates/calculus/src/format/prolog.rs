//! xfst's Prolog facts: `network(N).`, `symbol(N, "a").`, `arc(N, 0, 1, "a":"b").` and `final(N, 1).`

use std::fmt::Write;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag};
use nom::character::complete::{alpha1, anychar, char, digit1, none_of, space0};
use nom::combinator::{all_consuming, opt, recognize};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded, terminated};
use osnova_fsm::{Label, Relation, Symbol, Weight};
use osnova_text::{Diagnostic, Fault, Source, escape};

use super::reader::Listing;
use crate::Compiler;
use crate::compiler::Step;
use crate::network::Networks;
use crate::syntax::token::Parsed;

pub(crate) fn read(compiler: &mut Compiler<'_>, source: &Source) -> Step<Networks> {
    let mut listings = Vec::new();
    let mut lines = source
        .text()
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    compiler.parsed(source, lines.try_for_each(|line| read_line(line, &mut listings)))?;
    listings
        .into_iter()
        .map(|(name, listing)| Ok((name.to_owned(), listing.finish(compiler.limit)?.into())))
        .collect()
}

fn read_line<'a>(line: &'a str, listings: &mut Vec<(&'a str, Listing)>) -> Result<(), Fault<'a>> {
    let malformed = || {
        Fault::new(
            line,
            "this is not a fact about a network",
            "after `network(N).` come `symbol(N, \"a\").`, `arc(N, 0, 1, \"a\":\"b\").` and `final(N, 1).`",
        )
    };
    let (_, Fact { predicate, network: name, states, label }) =
        fact(line).map_err(|_| malformed())?;
    if predicate == "network" {
        listings.push((name, Listing::default()));
    }
    let (_, listing) = listings.last_mut().ok_or_else(malformed)?;
    listing.state("0")?;
    let states =
        states.into_iter().map(|state| listing.state(state)).collect::<Result<Vec<_>, _>>()?;
    let mut symbol = |name, open| match name {
        "0" => Symbol::EPSILON,
        "?" => open,
        "%0" | "%?" => listing.symbol(&name[1..]),
        _ => listing.symbol(&escape::remove(name)),
    };
    let label = label.map(|(input, output)| match output {
        Some(output) => Label::new(symbol(input, Symbol::OTHER), symbol(output, Symbol::OTHER)),
        None => Label::same(symbol(input, Symbol::SAME)),
    });
    match (predicate, &states[..], label) {
        ("network", [], None) | ("symbol", [], Some(_)) => {}
        ("final", &[state], None) => listing.set_final(state, Weight::FREE),
        ("arc", &[source, target], Some(label)) => listing.add_arc(line, source, label, target)?,
        _ => return Err(malformed()),
    }
    Ok(())
}

/// One line, such as `arc(N, 0, 1, "a":"b").`
struct Fact<'a> {
    predicate: &'a str,
    network: &'a str,
    states: Vec<&'a str>,
    /// The upper symbol, and the lower one if it is written.
    label: Option<(&'a str, Option<&'a str>)>,
}

fn fact(line: &str) -> Parsed<'_, Fact<'_>> {
    let comma = || (char(','), space0);
    let name = || {
        delimited(
            char('"'),
            recognize(many0_count(alt((preceded(char('\\'), anychar), none_of("\""))))),
            char('"'),
        )
    };
    let label = preceded(comma(), (name(), opt(preceded(char(':'), name()))));
    let parts =
        (alpha1, preceded(char('('), is_not(",)")), many0(preceded(comma(), digit1)), opt(label));
    all_consuming(terminated(parts, tag(").")))
        .map(|(predicate, network, states, label)| Fact { predicate, network, states, label })
        .parse(line)
}

pub(super) fn write(relation: &Relation) -> Result<String, Diagnostic> {
    super::check_unweighted(relation, "the Prolog format")?;
    let quoted = |symbol| {
        let mut text = String::from('"');
        match (symbol, relation.sigma().name(symbol)) {
            (Symbol::EPSILON, _) => text.push('0'),
            (_, name @ ("0" | "?")) if !symbol.is_open() => text.extend(["%", name]),
            (_, name) => escape::push(&mut text, name, &['"', '\\']),
        }
        text + "\""
    };
    let transducer = relation.transducer();
    let mut text = String::from("network(net).\n");
    for (symbol, _) in super::unused_symbols(relation) {
        _ = writeln!(text, "symbol(net, {}).", quoted(symbol));
    }
    for (source, arc) in transducer.all_arcs() {
        let Label { input, output, .. } = arc.label;
        let lower = if input == output && input != Symbol::OTHER {
            String::new()
        } else {
            format!(":{}", quoted(output))
        };
        _ = writeln!(text, "arc(net, {}, {}, {}{lower}).", source.0, arc.target.0, quoted(input));
    }
    for state in transducer.states().filter(|&state| transducer.is_final(state)) {
        _ = writeln!(text, "final(net, {}).", state.0);
    }
    Ok(text)
}
