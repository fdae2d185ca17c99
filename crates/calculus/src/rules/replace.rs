//! Replace rules of every kind, by bracketing and constraints (Kempe and Karttunen 1996; Karttunen
//! 1996; Hulden 2009).
//!
//! A *derivation* is one string of labels, with brackets around each replacement:
//!
//! ```text
//! upper   # c ⟨₁ a b ⟩ c ⟨₂ 0 ⟩ #        a b -> x ,, [..] -> y || _ .#.
//! lower   # c ⟨₁ x 0 ⟩ c ⟨₂ y ⟩ #
//! ```
//!
//! The opening bracket tells which rule made the replacement. A rule that can match the empty
//! string has a second bracket for those insertions, which take no part in the choice of a directed
//! rule.
//!
//! We start from all derivations, subtract those that break a rule, and erase the brackets and
//! edges:
//!
//! | Rule | A derivation is forbidden if it has |
//! |---|---|
//! | Any | A replacement outside all its contexts |
//! | Obligatory, `->` | A match in context that is only copied |
//! | Directed, `@->` and `@>` | A match in context that begins at a copied symbol |
//! | Longest match, `@->` | A match in context that begins with a replacement and runs past it |
//! | Shortest match, `@>` | A match in context that begins with a replacement and ends inside it |
//! | Dotted, `[..]` | Two insertions in a row, or none where one is due |
//!
//! Transducers are not closed under difference, but a derivation fixes its alignment, so these are
//! differences of plain languages. It also holds both sides, so a context on the output is no
//! harder than one on the input. Each subtraction determinises, which can take space exponential in
//! the contexts.

use osnova_fsm::{Label, Limit, Relation, Side, Sigma, StateId, Symbol, TooLarge, Transducer};

use super::tape::{Built, EDGE, Tape};
use crate::syntax::{Arrow, Choice};

/// Rewrites with the contexts that they share.
#[derive(Clone)]
pub(crate) struct Rules {
    pub(crate) rewrites: Vec<Rewrite>,
    /// Each left and right context. With none, the rewrites apply everywhere.
    pub(crate) contexts: Vec<[Relation; 2]>,
    /// Whether the left and the right context are sought in the rule's output.
    pub(crate) on_output: [bool; 2],
}

/// One mapping of a rule, such as `a -> b`, without its contexts.
#[derive(Clone)]
pub(crate) struct Rewrite {
    pub(crate) arrow: Arrow,
    /// The pairs that may stand between brackets.
    pub(crate) centre: Relation,
    /// What is sought on each of the arrow's inputs. It is more than the centre's side if nothing can replace it.
    pub(crate) matched: Vec<Relation>,
}

/// Applies all the `rules` at once. Those that are directed must have one direction.
pub(crate) fn replace(mut rules: Vec<Rules>, limit: Limit) -> Result<Relation, TooLarge> {
    let mut rewrites = rules.iter().flat_map(|rules| &rules.rewrites);
    let is_from_the_right = rewrites.any(|rewrite| rewrite.arrow.is_from_the_right);
    if !is_from_the_right {
        return Derivations::new(&rules, limit)?.allowed();
    }
    // A rule that scans from the right is the mirror image of one that scans from the left.
    for Rules { rewrites, contexts, on_output } in &mut rules {
        on_output.reverse();
        contexts.iter_mut().for_each(|context| context.reverse());
        let parts = rewrites
            .iter_mut()
            .flat_map(|rewrite| rewrite.matched.iter_mut().chain([&mut rewrite.centre]));
        for part in parts.chain(contexts.iter_mut().flatten()) {
            *part = part.reverse(limit)?;
        }
    }
    Derivations::new(&rules, limit)?.allowed()?.reverse(limit)
}

/// A pattern that makes a derivation wrong where it stands in a rule's context.
struct Violation {
    /// A match, as the derivation has bracketed or copied it.
    matched: Transducer,
    /// All that follows the match.
    rest: Transducer,
}

/// The parts from which the derivations of some parallel rules are made.
struct Derivations<'a> {
    rewrites: Vec<(&'a Rules, &'a Rewrite)>,
    sigma: Sigma,
    tape: Tape,
    /// A copied symbol, or a replacement in its brackets.
    unit: Transducer,
    /// What can come before a place outside all brackets.
    head: Transducer,
}

impl<'a> Derivations<'a> {
    fn new(rules: &'a [Rules], limit: Limit) -> Result<Self, TooLarge> {
        let rewrites: Vec<_> = rules
            .iter()
            .flat_map(|rules| rules.rewrites.iter().map(move |rewrite| (rules, rewrite)))
            .collect();
        let parts = rewrites.iter().flat_map(|(rules, rewrite)| {
            rules.contexts.iter().flatten().chain(&rewrite.matched).chain([&rewrite.centre])
        });
        let sigma = Sigma::union(parts.map(Relation::sigma)).without_edge();
        let centres = rewrites
            .iter()
            .map(|(_, rewrite)| rewrite.centre.over(&sigma, limit))
            .collect::<Result<Vec<_>, _>>()?;

        let marks = (0..=2 * rewrites.len()).map(|number| mark(&sigma, number));
        let labels = sigma
            .copying_labels()
            .chain(centres.iter().flat_map(|centre| centre.labels()))
            .chain(marks);
        let tape = Tape::new(labels.chain([EDGE]), mark(&sigma, 0).input, limit);
        let mut units = vec![tape.any_label(|label| is_copy(&tape, label))];
        for (number, ((_, rewrite), centre)) in rewrites.iter().zip(&centres).enumerate() {
            let empty = tape.strings_of(|label| !tape.shows(label, rewrite.arrow.inputs[0]));
            for (part, is_insertion) in
                [(tape.subtract(centre, &empty)?, false), (tape.intersect(centre, &empty)?, true)]
            {
                units.push(tape.concatenate(&[
                    &Transducer::path([open(&sigma, number, is_insertion)]),
                    &part,
                    &Transducer::path([mark(&sigma, 0)]),
                ])?);
            }
        }
        let unit = tape.union(&units)?;
        let head = tape.concatenate(&[
            &Transducer::path([EDGE]),
            &unit.relabel(|label| [label.free()]).closure(),
        ])?;
        Ok(Self { rewrites, sigma, tape, unit, head })
    }

    /// The relation of the derivations that break no rule.
    fn allowed(self) -> Result<Relation, TooLarge> {
        let tape = &self.tape;
        let edge = Transducer::path([EDGE]);
        let mut allowed = tape.concatenate(&[&edge, &self.unit.closure(), &edge])?;
        let mut forbid =
            |faulty: Transducer| tape.subtract(&allowed, &faulty).map(|rest| allowed = rest);
        let insertion = self.bracketed(|arrow, is_insertion| arrow.is_dotted && is_insertion)?;
        forbid(tape.concatenate(&[&tape.all, &insertion, &insertion, &tape.all])?)?;

        for (number, (rules, rewrite)) in self.rewrites.iter().enumerate() {
            for (&side, matched) in rewrite.arrow.inputs.iter().zip(&rewrite.matched) {
                let contexts = self.contexts(rules, side)?;
                if !rules.contexts.is_empty() {
                    forbid(self.out_of_context(number, &contexts)?)?;
                }
                let matched = matched.over(&self.sigma, tape.limit)?;
                let must_insert = rewrite.arrow.is_dotted
                    && !rewrite.arrow.is_optional
                    && matched.is_final(StateId::START);
                let matches = tape.lift(&tape.subtract(&matched, &Transducer::path([]))?, side)?;
                let violations = self.violations(&matches, rewrite.arrow, side)?;
                for [before, after] in &contexts {
                    // Only a match that begins outside all brackets counts: one inside has lost to
                    // the replacement around it.
                    let before = tape.intersect(before, &self.head)?;
                    for Violation { matched: wrong, rest } in &violations {
                        forbid(tape.concatenate(&[
                            &before,
                            wrong,
                            &tape.intersect(after, rest)?,
                        ])?)?;
                    }
                    if must_insert {
                        let before =
                            tape.subtract(&before, &tape.concatenate(&[&tape.all, &insertion])?)?;
                        let after =
                            tape.subtract(after, &tape.concatenate(&[&insertion, &tape.all])?)?;
                        forbid(tape.concatenate(&[&before, &after])?)?;
                    }
                }
            }
        }
        Relation::new(self.sigma, &tape.erase_marks(&allowed), tape.limit)
    }

    /// All that may come before and after a match on `input`, for each context.
    fn contexts(&self, rules: &Rules, input: Side) -> Result<Vec<[Transducer; 2]>, TooLarge> {
        let tape = &self.tape;
        let everywhere = [[Relation::epsilon(), Relation::epsilon()]];
        let text = Transducer::strings_of(self.sigma.copying_labels().chain([EDGE]));
        let [left_side, right_side] =
            rules.on_output.map(|on_output| if on_output { input.other() } else { input });
        let contexts = if rules.contexts.is_empty() { &everywhere } else { &rules.contexts[..] };
        let whole = |[left, right]: &[Relation; 2]| {
            let before = tape.concatenate(&[&text, &*left.over(&self.sigma, tape.limit)?])?;
            let after = tape.concatenate(&[&*right.over(&self.sigma, tape.limit)?, &text])?;
            Ok([tape.lift(&before, left_side)?, tape.lift(&after, right_side)?])
        };
        contexts.iter().map(whole).collect()
    }

    /// The strings in which a replacement by the rewrite `number` has none of the `contexts`.
    fn out_of_context(&self, number: usize, contexts: &[[Transducer; 2]]) -> Built {
        let tape = &self.tape;
        let opening = tape.any_label(|label| {
            [false, true]
                .map(|is_insertion| open(&self.sigma, number, is_insertion))
                .contains(&label)
        });
        let shape = tape.concatenate(&[&opening, &self.inside(), &self.close()])?;
        tape.out_of_context(tape.places(&self.head, &shape, &tape.all)?, contexts)
    }

    /// The ways in which one of `matches` shows that a derivation is wrong for `arrow`.
    fn violations(
        &self,
        matches: &Transducer,
        arrow: Arrow,
        side: Side,
    ) -> Result<Vec<Violation>, TooLarge> {
        let tape = &self.tape;
        let all = &self.tape.all;
        let inside = self.inside();
        let copy = tape.any_label(|label| is_copy(tape, label));
        let symbol = tape.any_label(|label| tape.shows(label, side));
        let shaped = |parts: &[&Transducer], rest: &[&Transducer]| {
            Ok(Violation {
                matched: tape.intersect(matches, &tape.concatenate(parts)?)?,
                rest: tape.concatenate(rest)?,
            })
        };
        let Some(choice) = arrow.choice else {
            let left_alone = (!arrow.is_optional).then(|| shaped(&[&copy.closure()], &[all]));
            return left_alone.into_iter().collect();
        };
        let opening = self.opening(|arrow, is_insertion| arrow.choice.is_some() && !is_insertion);
        // An optional rule may pass over a match, unless it then replaces something that overlaps
        // it.
        let further_left = if arrow.is_optional {
            shaped(&[&copy, all, &opening, &inside, &symbol, all], &[all])
        } else {
            shaped(&[&copy, all], &[all])
        };
        let better = match choice {
            Choice::Longest => {
                shaped(&[&opening, &inside, &self.close(), all, &symbol, all], &[all])
            }
            Choice::Shortest => shaped(&[&opening, &inside], &[&inside, &symbol, all]),
        };
        Ok(vec![further_left?, better?])
    }

    /// The opening brackets that are `wanted`, by their arrow and by whether they are for insertions.
    fn opening(&self, wanted: impl Fn(Arrow, bool) -> bool) -> Transducer {
        let all = (0..self.rewrites.len()).flat_map(|number| [(number, false), (number, true)]);
        let chosen = all
            .filter(|&(number, is_insertion)| wanted(self.rewrites[number].1.arrow, is_insertion));
        let labels: Vec<_> =
            chosen.map(|(number, is_insertion)| open(&self.sigma, number, is_insertion)).collect();
        self.tape.any_label(|label| labels.contains(&label))
    }

    /// A whole replacement whose opening bracket is `wanted`.
    fn bracketed(&self, wanted: impl Fn(Arrow, bool) -> bool) -> Built {
        self.tape.concatenate(&[&self.opening(wanted), &self.inside(), &self.close()])
    }

    /// Any string without a bracket or an edge.
    fn inside(&self) -> Transducer {
        self.tape.strings_of(|label| !self.tape.is_mark(label) && label != EDGE)
    }

    fn close(&self) -> Transducer {
        Transducer::path([mark(&self.sigma, 0)])
    }
}

/// The label of a bracket, numbered after the alphabet. Number zero is the closing bracket.
fn mark(sigma: &Sigma, number: usize) -> Label {
    Label::same(Symbol((sigma.end() + number) as u32))
}

/// An opening bracket. Each rewrite has two: one for insertions, and one for all else.
fn open(sigma: &Sigma, rewrite: usize, is_insertion: bool) -> Label {
    mark(sigma, 1 + 2 * rewrite + usize::from(is_insertion))
}

fn is_copy(tape: &Tape, label: Label) -> bool {
    label.input == label.output
        && !tape.is_mark(label)
        && !matches!(label.input, Symbol::OTHER | Symbol::EDGE)
}
