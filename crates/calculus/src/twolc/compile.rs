//! Two-level rules, compiled by generalised restriction to the languages of pair strings that they
//! allow.
//!
//! Each operator names a set of faulty places (see [`crate::rules::tape`]), and allows the strings
//! that have none:
//!
//! | Rule | Name | Faulty places |
//! |---|---|---|
//! | `a:b => L _ R` | Context restriction | `a:b` outside the contexts |
//! | `a:b <= L _ R` | Surface coercion | `a` with another lower symbol, in a context |
//! | `a:b <=> L _ R` | Composite | Both of these |
//! | `a:b /<= L _ R` | Exclusion | `a:b` in a context |
//!
//! Two kinds of conflict are resolved. Several `=>` rules for one pair allow it in any of their
//! contexts (a *right-arrow conflict*). A `<=` rule yields to one with strictly narrower contexts
//! that wants another lower symbol (a *left-arrow conflict*); finding those compares every two such
//! rules for one upper symbol.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use osnova_fsm::{Label, Relation, Symbol, TooLarge, Transducer};
use osnova_text::{Fault, Severity, Source};

use super::RuleSet;
use super::grammar::{Grammar, Rule};
use super::pairs::Pairs;
use super::variables::Bindings;
use crate::compiler::{Step, Stop};
use crate::eval::Scope;
use crate::rules::tape::Tape;
use crate::syntax::Context;
use crate::{Compiler, Network};

/// What one rule says about one pair.
struct Clause<'g, 'a> {
    rule: &'g Rule<'a>,
    pair: usize,
    /// The places that the contexts describe, with anything between their diamonds.
    places: Transducer,
}

struct Rules<'g, 'a> {
    source: &'g Arc<Source>,
    grammar: &'g Grammar<'a>,
    pairs: Pairs<'g, 'a>,
    tape: Tape,
    definitions: HashMap<&'a str, Network>,
}

pub(super) fn rules(
    compiler: &mut Compiler<'_>,
    source: &Arc<Source>,
    grammar: &Grammar<'_>,
) -> Step<RuleSet> {
    let pairs = Pairs::of(grammar);
    let tape = Tape::new(
        (0..pairs.pairs.len()).map(Pairs::label),
        Symbol(pairs.sigma.end() as u32),
        compiler.limit,
    );
    let mut rules = Rules { source, grammar, pairs, tape, definitions: HashMap::new() };
    for definition in &grammar.definitions {
        let scope = rules.scope(&definition.words, &Bindings::new(), compiler)?;
        let network = compiler.evaluate(&definition.body, &scope)?;
        rules.definitions.insert(definition.name, network);
    }
    let mut clauses = Vec::new();
    for rule in &grammar.rules {
        let outer = compiler.defining.replace(rule.title.trim_matches('"').to_owned());
        let added = rule.bindings.iter().try_for_each(|bindings| {
            rules.clauses(rule, bindings, compiler).map(|more| clauses.extend(more))
        });
        let added = added.map_err(|stop| {
            compiler.report(stop, |fault| fault.at(source.place(source.span_of(rule.title))))
        });
        compiler.defining = outer;
        added?;
    }
    let allowed = rules.allowed(&clauses, compiler)?;
    Ok(RuleSet { meanings: rules.pairs.meanings(), sigma: rules.pairs.letters, allowed })
}

impl<'g, 'a> Rules<'g, 'a> {
    /// A scope in which each of `words` is the name of its pairs.
    fn scope(
        &self,
        words: &[&'a str],
        bindings: &Bindings<'a>,
        compiler: &mut Compiler<'_>,
    ) -> Step<Scope<'g>> {
        let mut arguments: HashMap<&str, Network> = self.definitions.clone();
        for &word in words.iter().filter(|word| !self.definitions.contains_key(*word)) {
            let pairs = self.pairs.meant_by(word, bindings);
            if self.pairs.is_definition(word) {
                return compiler.parsed(
                    self.source,
                    Err(Fault::new(
                        word,
                        format!("`{word}` is used before its definition"),
                        "move the definition up",
                    )),
                );
            }
            if pairs.is_empty() && bindings.is_empty() {
                let fault = Fault::new(
                    word,
                    format!("no pair of the alphabet fits `{word}`"),
                    "add the pair to `Alphabet`",
                );
                compiler.diagnostics.push(self.source.report(Severity::Warning, fault));
            }
            arguments.insert(word, self.language(&self.one_of(&pairs))?.into());
        }
        Ok(Scope { arguments, ..Scope::of(self.source) })
    }

    /// A clause for each pair in the centre of `rule`, under one choice of values for its
    /// variables.
    fn clauses(
        &self,
        rule: &'g Rule<'a>,
        bindings: &Bindings<'a>,
        compiler: &mut Compiler<'_>,
    ) -> Step<Vec<Clause<'g, 'a>>> {
        let scope = self.scope(&rule.words, bindings, compiler)?;
        let wanted = self.places(&rule.contexts, rule, &scope, compiler)?;
        let places =
            self.tape.subtract(&wanted, &self.places(&rule.exceptions, rule, &scope, compiler)?)?;
        let pairs = rule.centre.iter().flat_map(|word| self.pairs.meant_by(word, bindings));
        Ok(pairs.map(|pair| Clause { rule, pair, places: places.clone() }).collect())
    }

    /// The places that have one of `contexts`. They skip the diacritics that `rule` does not name.
    fn places(
        &self,
        contexts: &[Context],
        rule: &Rule<'_>,
        scope: &Scope<'_>,
        compiler: &mut Compiler<'_>,
    ) -> Step<Transducer> {
        let is_named = |diacritic: &str| {
            rule.words.iter().any(|word| {
                word.strip_prefix(diacritic)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
            })
        };
        let unseen = self.grammar.diacritics.iter().filter(|diacritic| !is_named(diacritic));
        let unseen = self.one_of(
            &unseen
                .flat_map(|word| self.pairs.meant_by(word, &Bindings::new()))
                .collect::<Vec<_>>(),
        );
        let tape = &self.tape;
        let mut places = Vec::new();
        let side = |context: &Relation| -> Result<_, TooLarge> {
            let is_seen = |label: &Label| {
                label.input != Symbol::SAME && !unseen.labels().any(|other| other == *label)
            };
            let seen = context
                .over(&self.pairs.sigma, tape.limit)?
                .relabel(|label| Some(label).filter(is_seen));
            Ok(seen.with_loops(&unseen, |_| true))
        };
        for [left, right] in compiler.contexts(contexts, scope)? {
            places.push(tape.places(
                &tape.concatenate(&[&tape.all, &side(&left)?])?,
                &tape.all,
                &tape.concatenate(&[&side(&right)?, &tape.all])?,
            )?);
        }
        Ok(tape.union(&places)?)
    }

    /// An automaton for each constraint that `clauses` make, of the strings that obey it.
    fn allowed(
        &self,
        clauses: &[Clause<'_, '_>],
        compiler: &mut Compiler<'_>,
    ) -> Result<Vec<Transducer>, Stop> {
        let tape = &self.tape;
        let mut faulty = Vec::new();
        // For each pair, the places in which some `=>` rule allows it.
        let mut licences = IndexMap::<usize, Vec<Transducer>>::new();
        for clause in clauses {
            if clause.rule.operator.ends_with("=>") {
                licences.entry(clause.pair).or_default().push(clause.places.clone());
            }
            if clause.rule.operator.starts_with("<=") {
                faulty.push(tape.intersect(
                    &self.anywhere(&self.other_realisations(clause, clauses)?)?,
                    &self.resolve_left_arrow_conflicts(clause, clauses, compiler)?,
                )?);
            }
            if clause.rule.operator == "/<=" {
                faulty.push(
                    tape.intersect(&self.anywhere(&self.one_of(&[clause.pair]))?, &clause.places)?,
                );
            }
        }
        for (pair, places) in licences {
            faulty.push(
                tape.subtract(&self.anywhere(&self.one_of(&[pair]))?, &tape.union(&places)?)?,
            );
        }
        faulty
            .iter()
            .map(|places| Ok(tape.subtract(&tape.all, &tape.erase_diamonds(places)?)?))
            .collect()
    }

    /// What a `<=` rule forbids: its upper symbol with another lower one, or a missing insertion.
    fn other_realisations(
        &self,
        clause: &Clause<'_, '_>,
        clauses: &[Clause<'_, '_>],
    ) -> Result<Transducer, TooLarge> {
        let upper = &self.pairs.pairs[clause.pair][0];
        let is_sibling = |pair| {
            clauses.iter().any(|other| {
                other.pair == pair
                    && std::ptr::eq(other.rule, clause.rule)
                    && other.places == clause.places
            })
        };
        let others: Vec<_> = (0..self.pairs.pairs.len())
            .filter(|&pair| self.pairs.pairs[pair][0] == *upper && !is_sibling(pair))
            .collect();
        let mut forbidden = vec![self.one_of(&others)];
        if upper.is_empty() {
            forbidden.push(Transducer::path([]));
        }
        self.tape.union(&forbidden)
    }

    /// The places of a `<=` rule, without those of a narrower one that wants another lower symbol.
    fn resolve_left_arrow_conflicts(
        &self,
        clause: &Clause<'_, '_>,
        clauses: &[Clause<'_, '_>],
        compiler: &mut Compiler<'_>,
    ) -> Result<Transducer, TooLarge> {
        let tape = &self.tape;
        let upper = |clause: &Clause<'_, '_>| &self.pairs.pairs[clause.pair][0];
        let mut places = clause.places.clone();
        for other in clauses.iter().filter(|other| {
            other.rule.operator.starts_with("<=")
                && other.pair != clause.pair
                && upper(other) == upper(clause)
        }) {
            if other.places != clause.places
                && !other.places.accepts_nothing()
                && other.places.subtract(&clause.places, tape.limit)?.accepts_nothing()
            {
                places = tape.subtract(&places, &other.places)?;
                let fault = Fault::new(
                    clause.rule.title,
                    format!("this rule yields to the narrower rule {}", other.rule.title),
                    "say so with `except` to be rid of this note",
                );
                compiler.diagnostics.push_once(self.source.report(Severity::Note, fault));
            }
        }
        Ok(places)
    }

    /// The places of `centre` between the two edges of a word.
    fn anywhere(&self, centre: &Transducer) -> Result<Transducer, TooLarge> {
        let tape = &self.tape;
        let edge = self.one_of(&self.pairs.meant_by(".#.", &Bindings::new()));
        tape.places(
            &tape.concatenate(&[&edge, &tape.all])?,
            centre,
            &tape.concatenate(&[&tape.all, &edge])?,
        )
    }

    fn one_of(&self, pairs: &[usize]) -> Transducer {
        Transducer::path([Label::EPSILON]).relabel(|_| pairs.iter().map(|&pair| Pairs::label(pair)))
    }

    fn language(&self, automaton: &Transducer) -> Result<Relation, TooLarge> {
        Relation::new(self.pairs.sigma.clone(), automaton, self.tape.limit)
    }
}
