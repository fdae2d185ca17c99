//! foma's built-in functions.

use osnova_fsm::{Label, Limit, Relation, Side, Sigma, StateId, Symbol, TooLarge, Transducer};

use crate::compiler::{Step, Stop};
use crate::{Compiler, Network};

/// Each name with its number of arguments.
#[rustfmt::skip]
const BUILTINS: &[(&str, usize)] = &[
    ("_eq", 3), ("_isidentity", 1), ("_isfunctional", 1), ("_isunambiguous", 1), ("_notid", 1), ("_lm", 1),
    ("_allfinal", 1), ("_flatten", 2), ("_addloop", 2), ("_addfinalloop", 2), ("_addnonfinalloop", 2),
    ("_leftrewr", 2), ("_ambdom", 1), ("_ambpart", 1), ("_unambpart", 1), ("_close", 1), ("_sublabel", 3),
    ("_marktail", 2), ("_loweruniq", 1), ("_loweruniqeps", 1),
];

pub(super) fn exists(name: &str) -> bool {
    BUILTINS.iter().any(|&(known, _)| known == name)
}

impl Compiler<'_> {
    pub(crate) fn builtin(&mut self, name: &str, arguments: &[Network]) -> Step {
        if !BUILTINS.contains(&(name, arguments.len())) {
            let message = format!("`{name}` does not take {} arguments", arguments.len());
            return Err(Stop::fault(
                message,
                "check its definition; put a rule with commas in brackets",
            ));
        }
        let first = &*arguments[0].relation;
        let last = &*arguments[arguments.len() - 1].relation;
        let limit = self.limit;
        let truth = |holds: bool| if holds { Relation::epsilon() } else { Relation::empty() };
        let with_loops = |wanted: fn(bool) -> bool| {
            first.combine(last, limit, |whole, noise, _| {
                Ok(whole.with_loops(noise, |state| wanted(whole.is_final(state))))
            })
        };
        let result = match name {
            "_eq" => return self.equal_substrings(arguments),
            "_isidentity" => truth(first.is_identity()),
            "_isfunctional" => truth(first.is_functional(limit)?),
            "_isunambiguous" => truth(first.ambiguous_paths(limit)?.is_empty()),
            "_notid" => first.changed_strings(limit)?,
            "_ambpart" => first.ambiguous_paths(limit)?,
            "_lm" => letter_machine(first, limit)?,
            "_allfinal" => first.map(limit, |whole| {
                whole.map_states(|state, arcs| {
                    arcs.extend(whole.arcs(state));
                    true
                })
            })?,
            "_close" => first.map(limit, |whole| {
                whole.relabel(|label| {
                    (!label.input.is_open() && !label.output.is_open()).then_some(label)
                })
            })?,
            "_addloop" => with_loops(|_| true)?,
            "_addfinalloop" => with_loops(|is_final| is_final)?,
            "_addnonfinalloop" => with_loops(|is_final| !is_final)?,
            "_flatten" => flatten(first, only_symbol(last)?, limit)?,
            "_sublabel" => first.substitute(only_symbol(&arguments[1].relation)?, last, limit)?,
            _ => return self.derived(name, &Vec::from_iter(arguments)),
        };
        Ok(result.into())
    }
}

/// `relation` with each multi-character symbol, flags aside, spelled out.
fn letter_machine(relation: &Relation, limit: Limit) -> Result<Relation, TooLarge> {
    let flags = Sigma::new(relation.sigma().flags());
    let is_long = |name: &str| name.chars().nth(1).is_some() && flags.symbol(name).is_none();
    let mut spellings = Vec::new();
    let mut others = Relation::any();
    for (_, name) in relation.sigma().iter().filter(|(_, name)| is_long(name)) {
        let symbol = Relation::word([name]);
        spellings.push(symbol.cross(&Relation::word(name.split_inclusive(|_| true)), limit)?);
        others = others.subtract(&symbol, limit)?;
    }
    spellings.push(others);
    let speller = Relation::union(&spellings, limit)?.repeat(0, None, limit)?;
    let spelled = speller.invert().compose(relation, limit)?.compose(&speller, limit)?;
    spelled.rename(|name| if is_long(name) { "" } else { name }, limit)
}

/// The language in which each pair is its two symbols in a row, with `zero` for epsilon.
fn flatten(relation: &Relation, zero: &str, limit: Limit) -> Result<Relation, TooLarge> {
    let sigma = Sigma::union([relation.sigma(), &Sigma::new([zero])]);
    let whole = relation.over(&sigma, limit)?;
    let zero = Label::same(sigma.symbol(zero).unwrap_or_default());
    let half = |label: Label, side| {
        if label.on(side) == Symbol::EPSILON { zero } else { label.projected(side).free() }
    };
    let flat = Transducer::explore((StateId::START, None), limit, |(state, second), steps| {
        match second {
            Some(label) => steps.add(label, (state, None)),
            None => whole.arcs(state).iter().for_each(|arc| {
                steps.add(
                    half(arc.label, Side::Upper),
                    (arc.target, Some(half(arc.label, Side::Lower))),
                )
            }),
        }
        second.is_none() && whole.is_final(state)
    })?;
    Relation::new(sigma, &flat, limit)
}

fn only_symbol(relation: &Relation) -> Step<&str> {
    let name = relation.sigma().iter().next().map(|(_, name)| name);
    name.filter(|&name| *relation == Relation::word([name]))
        .ok_or_else(|| Stop::fault("the second argument must be one symbol", "write it in quotes"))
}
