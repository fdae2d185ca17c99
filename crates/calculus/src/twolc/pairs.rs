//! The feasible pairs, and which of them a word such as `k:c`, `V:` or `?` means.

use indexmap::IndexSet;
use osnova_fsm::{Label, Sigma, Symbol};

use super::grammar::Grammar;
use super::variables::Bindings;
use crate::syntax::token::unescape;

/// One side of a word.
enum Half {
    Any,
    Symbol(String),
    Set(Vec<String>),
}

impl Half {
    fn allows(&self, name: &str) -> bool {
        match self {
            Self::Any => true,
            Self::Symbol(symbol) => symbol == name,
            Self::Set(members) => members.iter().any(|member| member == name),
        }
    }
}

/// The name for any symbol that the grammar does not mention. No real name has a line end.
const OTHERS: &str = "\nother";
/// The name for the edge of the word.
const EDGE: &str = "\nedge";

pub(super) struct Pairs<'g, 'a> {
    grammar: &'g Grammar<'a>,
    /// The names of each pair's upper and lower symbol. The first two pairs are [`OTHERS`] and
    /// [`EDGE`].
    pub(super) pairs: IndexSet<[String; 2]>,
    /// A symbol for each pair, in the order of `pairs`.
    pub(super) sigma: Sigma,
    /// The symbols that the grammar mentions.
    pub(super) letters: Sigma,
}

impl<'g, 'a> Pairs<'g, 'a> {
    /// The feasible pairs: those in the alphabet, and those that a rule spells out. Any other
    /// symbol pairs with itself.
    pub(super) fn of(grammar: &'g Grammar<'a>) -> Self {
        let mut all = Self {
            grammar,
            pairs: IndexSet::from([OTHERS, EDGE].map(|name| [name.to_owned(), name.to_owned()])),
            sigma: Sigma::default(),
            letters: Sigma::default(),
        };
        all.pairs.extend(grammar.diacritics.iter().map(|word| [symbol(word), String::new()]));
        let unbound = Bindings::new();
        let declared = grammar
            .alphabet
            .iter()
            .chain(grammar.definitions.iter().flat_map(|definition| &definition.words))
            .map(|word| (word, &unbound));
        let in_rules = grammar.rules.iter().flat_map(|rule| {
            rule.bindings
                .iter()
                .flat_map(|bindings| rule.words.iter().map(move |word| (word, bindings)))
        });
        let mut halves = Vec::new();
        for (word, bindings) in declared
            .chain(in_rules)
            .filter(|(word, _)| !all.is_definition(word))
            .collect::<Vec<_>>()
        {
            match all.halves(word, bindings) {
                [Half::Symbol(_), _]
                    if *word == "#" && !grammar.alphabet.contains(word)
                        || all.is_diacritic(word) => {}
                [Half::Symbol(upper), Half::Symbol(lower)] => _ = all.pairs.insert([upper, lower]),
                sides => halves.extend(sides.into_iter().filter_map(|half| {
                    if let Half::Symbol(name) = half { Some(name) } else { None }
                })),
            }
        }
        halves.extend(grammar.sets.values().flatten().map(|word| symbol(word)));
        halves.retain(|name| {
            !name.is_empty() && !all.pairs.iter().flatten().any(|known| known == name)
        });
        if grammar.alphabet.is_empty() {
            // With no alphabet to say so, a symbol stays itself where its rule does not apply.
            let centres = grammar.rules.iter().flat_map(|rule| {
                rule.bindings
                    .iter()
                    .flat_map(move |bindings| rule.centre.iter().map(move |word| (word, bindings)))
            });
            let centres: Vec<_> =
                centres.flat_map(|(word, bindings)| all.meant_by(word, bindings)).collect();
            halves.extend(
                centres
                    .into_iter()
                    .flat_map(|pair| all.pairs[pair].clone())
                    .filter(|name| !name.is_empty()),
            );
        }
        all.pairs.extend(halves.into_iter().map(|name| [name.clone(), name]));
        all.sigma = Sigma::new((0..all.pairs.len()).map(Self::name));
        all.letters = Sigma::new(all.pairs.iter().skip(2).flatten().map(String::as_str));
        all
    }

    /// The name of a pair's symbol. Such names sort as their numbers do.
    pub(super) fn name(pair: usize) -> String {
        format!("{pair:010}")
    }

    /// The label that copies a pair's symbol.
    pub(super) fn label(pair: usize) -> Label {
        Label::same(Symbol((Sigma::default().end() + pair) as u32))
    }

    /// What each pair reads and writes, over [`Self::letters`].
    pub(super) fn meanings(&self) -> Vec<Label> {
        let symbol = |name: &str| match name {
            OTHERS => Symbol::SAME,
            EDGE => Symbol::EDGE,
            _ => self.letters.symbol(name).unwrap_or_default(),
        };
        self.pairs.iter().map(|[upper, lower]| Label::new(symbol(upper), symbol(lower))).collect()
    }

    /// The numbers of the pairs that `word` means.
    pub(super) fn meant_by(&self, word: &str, bindings: &Bindings<'_>) -> Vec<usize> {
        let [upper, lower] = self.halves(word, bindings);
        let lower = if self.is_diacritic(word) { Half::Any } else { lower };
        let is_meant = |[a, b]: &[String; 2]| {
            upper.allows(a) && lower.allows(b) || a == EDGE && matches!(word, "#" | "#:" | "#:0")
        };
        (0..self.pairs.len()).filter(|&pair| is_meant(&self.pairs[pair])).collect()
    }

    pub(super) fn is_definition(&self, word: &str) -> bool {
        self.grammar.definitions.iter().any(|definition| definition.name == word)
    }

    fn is_diacritic(&self, word: &str) -> bool {
        self.grammar.diacritics.contains(&word)
    }

    fn halves(&self, word: &str, bindings: &Bindings<'_>) -> [Half; 2] {
        let word = bindings.get(word).unwrap_or(&word);
        let colon = word
            .match_indices(':')
            .map(|(at, _)| at)
            .find(|&at| word[..at].bytes().rev().take_while(|&byte| byte == b'%').count() % 2 == 0);
        colon.map_or([*word, *word], |at| [&word[..at], &word[at + 1..]]).map(
            |half| match *bindings.get(half).unwrap_or(&half) {
                "" | "?" => Half::Any,
                half => self.grammar.sets.get(half).map_or_else(
                    || Half::Symbol(symbol(half)),
                    |set| Half::Set(set.iter().map(|word| symbol(word)).collect()),
                ),
            },
        )
    }
}

fn symbol(word: &str) -> String {
    match word {
        "0" => String::new(),
        ".#." => EDGE.to_owned(),
        _ => unescape(word),
    }
}
