//! Flag diacritics: symbols such as `@U.CASE.NOM@` that set and test features along a path
//! (Beesley and Karttunen 2003, chapter 7).
//!
//! A flag reads and writes nothing, but may end the path. So `@P.CASE.NOM@ … @R.CASE.NOM@` is a
//! path, and `@P.CASE.GEN@ … @R.CASE.NOM@` is none. Distant parts of a word can thus agree without
//! a copy of all that lies between them.
//!
//! Look-up obeys flags as it goes. *Elimination* compiles them away, by a product of the states
//! with the settings that reach them. Each feature can multiply the states by the number of its
//! settings, or by its square if the two sides set it differently.

use std::borrow::Cow;

use indexmap::IndexSet;

use super::{Relation, Sigma};
use crate::{Label, Limit, StateId, Symbol, TooLarge, Transducer};

/// A feature's setting: zero if it has none, `v` for a value, `-v` for "anything but `v`".
pub(crate) type Setting = i32;

/// What a flag does. In a flag's name it is the initial letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operator {
    /// Sets the feature to the value.
    Positive,
    /// Sets the feature to "anything but the value".
    Negative,
    /// Unsets the feature.
    Clear,
    /// Sets the feature to the value, and fails if its setting excludes that value.
    Unify,
    /// Fails unless the feature has the value; with no value, unless it is set.
    Require,
    /// Fails if the feature is set in a way that allows the value; with no value, if it is set at all.
    Disallow,
    /// Fails unless two features have one setting.
    Equal,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flag {
    operator: Operator,
    pub(crate) feature: usize,
    /// Zero if there is none. For `E`, one more than the number of the second feature.
    value: Setting,
}

impl Flag {
    /// The feature's setting after this flag, unless the path fails here.
    #[inline]
    pub(crate) fn apply(self, settings: &[Setting]) -> Option<Setting> {
        let now = settings[self.feature];
        let value = self.value;
        let allows_value = now == value || now < 0 && now != -value;
        let holds = match self.operator {
            Operator::Positive | Operator::Clear => return Some(value),
            Operator::Negative => return Some(-value),
            Operator::Unify => return (now == 0 || allows_value).then_some(value),
            Operator::Require if value == 0 => now != 0,
            Operator::Require => now == value,
            Operator::Disallow if value == 0 => now == 0,
            Operator::Disallow => !allows_value,
            Operator::Equal => now == settings[value as usize - 1],
        };
        holds.then_some(now)
    }
}

/// The flags of one alphabet.
#[derive(Debug)]
pub(crate) struct Flags {
    by_symbol: Vec<Option<Flag>>,
    pub(crate) features: IndexSet<String>,
}

impl Flags {
    pub(crate) fn of(sigma: &Sigma) -> Self {
        let mut by_symbol = vec![None; sigma.end()];
        let mut features = IndexSet::new();
        let mut values = IndexSet::new();
        for (symbol, name) in sigma.iter() {
            let Some(FlagName { operator, feature, value }) = parse(name) else { continue };
            let mut number = |feature: &str| features.insert_full(feature.to_owned()).0;
            let value = value.map_or(0, |value| {
                1 + if operator == Operator::Equal {
                    number(value)
                } else {
                    values.insert_full(value).0
                }
            });
            by_symbol[symbol.index()] =
                Some(Flag { operator, feature: number(feature), value: value as Setting });
        }
        Self { by_symbol, features }
    }

    #[inline]
    pub(crate) fn get(&self, symbol: Symbol) -> Option<Flag> {
        self.by_symbol[symbol.index()]
    }

    /// The features that must be eliminated together with `feature`: itself, or all that `E` compares.
    fn group(&self, feature: &str) -> Vec<&str> {
        let comparisons =
            self.by_symbol.iter().flatten().filter(|flag| flag.operator == Operator::Equal);
        let compared = comparisons.flat_map(|flag| [flag.feature, flag.value as usize - 1]);
        let group: Vec<_> = compared.map(|index| self.features[index].as_str()).collect();
        if group.contains(&feature) {
            group
        } else {
            Vec::from_iter(self.features.get(feature).map(String::as_str))
        }
    }
}

/// The parts of `@U.CASE.NOM@`.
struct FlagName<'a> {
    operator: Operator,
    feature: &'a str,
    value: Option<&'a str>,
}

/// The parts of `name`, if it is a well-formed flag.
fn parse(name: &str) -> Option<FlagName<'_>> {
    let (letter, rest) = name.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
    let (feature, value) =
        rest.split_once('.').map_or((rest, None), |(feature, value)| (feature, Some(value)));
    let operator = match (letter, value) {
        ("P", Some(_)) => Operator::Positive,
        ("N", Some(_)) => Operator::Negative,
        ("C", None) => Operator::Clear,
        ("U", Some(_)) => Operator::Unify,
        ("R", _) => Operator::Require,
        ("D", _) => Operator::Disallow,
        ("E", Some(_)) => Operator::Equal,
        _ => return None,
    };
    (!feature.is_empty() && value != Some("")).then_some(FlagName { operator, feature, value })
}

impl Sigma {
    /// The names that are flags.
    pub fn flags(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(_, name)| name).filter(|name| parse(name).is_some())
    }
}

impl Relation {
    /// The relation that the flags allow, without them.
    pub fn eliminate_flags(&self, limit: Limit) -> Result<Cow<'_, Self>, TooLarge> {
        let mut relation = Cow::Borrowed(self);
        for feature in &Flags::of(&self.sigma).features {
            relation = Cow::Owned(relation.eliminate_flag(feature, limit)?);
        }
        Ok(relation)
    }

    /// The relation that the flags of one feature allow, without them. Each side keeps its own settings.
    pub fn eliminate_flag(&self, feature: &str, limit: Limit) -> Result<Self, TooLarge> {
        let flags = Flags::of(&self.sigma);
        let group = flags.group(feature);
        let eliminated = |symbol| {
            flags.get(symbol).filter(|flag| group.contains(&flags.features[flag.feature].as_str()))
        };
        let mut settings = IndexSet::from([vec![0; flags.features.len()]]);
        let mut after = |symbol: Symbol, before: usize| match eliminated(symbol) {
            None => Some((symbol, before)),
            Some(flag) => {
                let mut changed = settings[before].clone();
                changed[flag.feature] = flag.apply(&changed)?;
                Some((Symbol::EPSILON, settings.insert_full(changed).0))
            }
        };
        // A state of the result is a state of ours, with the numbers of the settings that the path
        // to it has made on the upper and on the lower side. An arc whose flag fails is left out.
        let allowed =
            Transducer::explore((StateId::START, 0, 0), limit, |(state, upper, lower), steps| {
                for arc in self.transducer.arcs(state) {
                    let above = after(arc.label.input, upper);
                    let below = after(arc.label.output, lower);
                    if let (Some((input, upper)), Some((output, lower))) = (above, below) {
                        steps.add(Label { input, output, ..arc.label }, (arc.target, upper, lower));
                    }
                }
                self.transducer.is_final(state)
            })?;
        let is_gone = |name| parse(name).is_some_and(|flag| group.contains(&flag.feature));
        Self { sigma: self.sigma.clone(), transducer: allowed }
            .rename(|name| if is_gone(name) { "" } else { name }, limit)
    }

    /// Lets the symbols `names` pass through the relation at any point, as if they were not there.
    pub fn transparent_to<'a>(
        &self,
        names: impl Iterator<Item = &'a str>,
        limit: Limit,
    ) -> Result<Self, TooLarge> {
        let passing = Sigma::new(names);
        let sigma = Sigma::union([&self.sigma, &passing]);
        // Renumbered and not widened, so that "any symbol" does not rewrite them.
        let transducer = super::renumbered(&self.transducer, &self.sigma.numbers_in(&sigma));
        let loops = Transducer::strings_of(
            passing.iter().filter_map(|(_, name)| sigma.symbol(name)).map(Label::same),
        );
        Self::new(sigma, &transducer.shuffle(&loops, limit)?, limit)
    }

    /// Moves each flag to an arc of its own, which has it on both sides.
    pub fn with_two_sided_flags(&self, limit: Limit) -> Result<Self, TooLarge> {
        let flags = Flags::of(&self.sigma);
        // A state with a label is half way through an arc, and has that much of it left.
        let split = Transducer::explore(
            (StateId::START, None),
            limit,
            |(state, rest): (_, Option<Label>), steps| {
                let own = self.transducer.arcs(state).iter().filter(|_| rest.is_none());
                for (label, target) in
                    own.map(|arc| (arc.label, arc.target)).chain(rest.map(|label| (label, state)))
                {
                    match [label.input, label.output]
                        .into_iter()
                        .find(|&symbol| flags.get(symbol).is_some())
                    {
                        Some(flag) => {
                            let erased =
                                |symbol| if symbol == flag { Symbol::EPSILON } else { symbol };
                            let rest = Label {
                                input: erased(label.input),
                                output: erased(label.output),
                                ..label
                            };
                            steps.add(Label::same(flag), (target, Some(rest)));
                        }
                        None => steps.add(label, (target, None)),
                    }
                }
                rest.is_none() && self.transducer.is_final(state)
            },
        )?;
        Self::new(self.sigma.clone(), &split, limit)
    }
}
