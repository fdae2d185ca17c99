//! foma's saved files: gzipped text, with the properties, the symbols and the arcs of each network.

use std::fmt::Write as _;
use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use osnova_fsm::{Label, Limit, Relation, StateId, Symbol, Weight};
use osnova_text::{Diagnostic, Fault, Source};
use rustc_hash::FxHashMap;

use super::reader::{EPSILON, Listing, OTHER, SAME};
use crate::Compiler;
use crate::compiler::Step;
use crate::network::Networks;

const HEADER: &str = "##foma-net 1.0##";

/// How many bytes of text a packed file may hold for each state or arc that the limit allows.
const BYTES_PER_ARC: usize = 32;

/// The content of a gzip file; `None` for any other.
pub(crate) fn unpack(file: &[u8], limit: Limit) -> Result<Option<Vec<u8>>, Diagnostic> {
    if !file.starts_with(b"\x1F\x8B") {
        return Ok(None);
    }
    let mut content = Vec::new();
    let most = limit.0.saturating_mul(BYTES_PER_ARC);
    match MultiGzDecoder::new(file).take(most as u64).read_to_end(&mut content) {
        Ok(length) if length < most => Ok(Some(content)),
        Ok(_) => Err(Diagnostic::limit(format!("the file unpacks to over {most} bytes"))
            .with_hint("raise the limit with --limit")),
        Err(error) => Err(Diagnostic::error(format!("the packed file is damaged: {error}"))
            .with_hint("copy or save it again")),
    }
}

pub(crate) fn is_saved(content: &[u8]) -> bool {
    content.starts_with(HEADER.as_bytes())
}

pub(crate) fn read(compiler: &mut Compiler<'_>, source: &Source) -> Step<Networks> {
    let mut lines = source.text().lines().filter(|line| !line.is_empty());
    let mut networks = Vec::new();
    while let Some(first) = lines.next() {
        let (name, listing) = compiler.parsed(source, read_network(first, &mut lines))?;
        networks.push((name.to_owned(), listing.finish(compiler.limit)?.into()));
    }
    Ok(networks)
}

fn read_network<'a>(
    first: &'a str,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<(&'a str, Listing), Fault<'a>> {
    let damaged =
        |line| Fault::new(line, "foma's file is damaged or cut short here", "save it again");
    let mut name = "";
    let mut section = HEADER;
    let mut listing = Listing::default();
    let mut symbols = FxHashMap::from_iter([("0", Symbol::EPSILON)]);
    let mut source = StateId::START;
    listing.state("0")?;
    for line in lines.take_while(|_| first == HEADER) {
        match (section, line) {
            (_, "##end##") => return Ok((name, listing)),
            (_, "##props##" | "##sigma##" | "##states##" | "##cmatrix##") => section = line,
            ("##props##", _) => name = line.splitn(13, ' ').nth(12).unwrap_or_default(),
            ("##sigma##", _) => {
                let (number, name) = line.split_once(' ').ok_or_else(|| damaged(line))?;
                symbols.insert(number, listing.symbol(name));
            }
            ("##states##", "-1 -1 -1 -1 -1") | ("##cmatrix##", _) => {}
            ("##states##", _) => {
                let fields: Vec<_> = line.split(' ').collect();
                let arc = match fields[..] {
                    [state, ref arc @ .., is_final] if matches!(arc.len(), 2 | 3) => {
                        source = listing.state(state)?;
                        if is_final == "1" {
                            listing.set_final(source, Weight::FREE);
                        }
                        arc
                    }
                    _ => &fields,
                };
                let (input, output, target) = match *arc {
                    [.., "-1"] => continue,
                    [both, target] => (both, both, target),
                    [input, output, target] => (input, output, target),
                    _ => return Err(damaged(line)),
                };
                let label = symbols
                    .get(input)
                    .zip(symbols.get(output))
                    .map(|(&input, &output)| Label::new(input, output));
                let target = listing.state(target)?;
                listing.add_arc(line, source, label.ok_or_else(|| damaged(line))?, target)?;
            }
            _ => return Err(damaged(line)),
        }
    }
    Err(damaged(first))
}

/// A file of networks, each with its name.
pub(crate) fn write<'a>(
    networks: impl IntoIterator<Item = (&'a str, &'a Relation)>,
) -> Result<Vec<u8>, Diagnostic> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    for (name, relation) in networks {
        super::check_unweighted(relation, "foma's format")?;
        // Writing to memory cannot fail.
        _ = packer.write_all(
            network_text(if name.is_empty() { "network" } else { name }, relation).as_bytes(),
        );
    }
    Ok(packer.finish().unwrap_or_default())
}

fn network_text(name: &str, relation: &Relation) -> String {
    let transducer = relation.transducer();
    let sigma = relation.sigma();
    let count = |wanted: &dyn Fn(StateId) -> bool| {
        transducer.states().filter(|&state| wanted(state)).count()
    };
    let arcs = transducer.arc_count();
    let states = transducer.state_count();
    let arity = 2 - u8::from(relation.is_language());
    let rows = arcs + count(&|state| transducer.arcs(state).is_empty()) + 1;
    let finals = count(&|state| transducer.is_final(state));
    let paths = transducer.path_count().map_or(-1, |paths| i64::try_from(paths).unwrap_or(-2));
    let mut text = format!(
        "{HEADER}\n##props##\n{arity} {arcs} {states} {rows} {finals} {paths} 1 1 1 1 {} 2 {name}\n##sigma##\n",
        u8::from(paths != -1)
    );

    let is_used =
        |symbol| transducer.labels().any(|label| label.input == symbol || label.output == symbol);
    let special = [
        (Symbol::EPSILON, EPSILON),
        (Symbol::SAME, SAME),
        (Symbol::OTHER, OTHER),
        (Symbol::EDGE, sigma.name(Symbol::EDGE)),
    ];
    let mut symbols: Vec<_> =
        special.into_iter().filter(|&(symbol, _)| is_used(symbol)).chain(sigma.iter()).collect();
    // foma numbers its three special symbols first, and the others in the order of their names.
    let special_number = |symbol| {
        [Symbol::EPSILON, Symbol::OTHER, Symbol::SAME].iter().position(|&special| special == symbol)
    };
    symbols.sort_by_key(|&(symbol, name)| (special_number(symbol).unwrap_or(3), name));
    let mut numbers = vec![0; sigma.end()];
    let mut named = 3..;
    for (symbol, name) in symbols {
        numbers[symbol.index()] =
            special_number(symbol).or_else(|| named.next()).unwrap_or_default();
        _ = writeln!(text, "{} {name}", numbers[symbol.index()]);
    }

    text += "##states##\n";
    for state in transducer.states() {
        let arcs = transducer.arcs(state);
        let is_final = u8::from(transducer.is_final(state));
        if arcs.is_empty() {
            _ = writeln!(text, "{} -1 -1 {is_final}", state.0);
        }
        for (index, arc) in arcs.iter().enumerate() {
            let input = numbers[arc.label.input.index()];
            let output = numbers[arc.label.output.index()];
            let target = arc.target.0;
            _ = if index == 0 {
                writeln!(text, "{} {input} {output} {target} {is_final}", state.0)
            } else {
                writeln!(text, "{input} {output} {target}")
            };
        }
    }
    text + "-1 -1 -1 -1 -1\n##end##\n"
}
