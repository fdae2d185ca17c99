//! Ranked derivatives for a name, from the known families.
//!
//! The estimate is a mixture. Each source takes a share of the probability, and leaves the rest to the next:
//!
//! 1. A derivative that the name has in another role, as far as the [`Link`] from that role is regular.
//! 2. If the role follows another, as a possessive follows its noun, the predictions for that role.
//! 3. Otherwise each likely [`Join`] of the name: first the derivatives of a known name with the same head,
//!    then the proposals of the [`WordModel`].
//!
//! Sources that propose the same word add up. The word model is the costly part, and is trained at first need.

use std::collections::HashMap;
use std::sync::OnceLock;

use indexmap::{IndexMap, IndexSet};

use super::classes::{plain_rule, rule_text};
use super::features::Example;
use super::join::{Join, Part, words};
use super::link::Link;
use super::words::WordModel;
use super::{Family, ROLES, Spelling, capitalized, is_capitalized, small};
use crate::SoundChanges;
use crate::learn::{Accuracy, Analogy};

/// How sure it is that names with one head derive alike: Južna Afrika as Afrika.
const LIKE_HEAD: f32 = 0.7;

/// How sure it is that a first word with no ending is kept whole, as in Nju Orleans.
const UNINFLECTED_IN_A_ROW: f32 = 0.5;

/// So many of a role's proposals lead to those of a role that follows it.
const MAX_FOLLOWED: usize = 10;

const FOLDS: usize = 10;

/// What a language says about derivation, besides its known families.
#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    /// The language's letters and endings.
    pub spelling: Spelling,
    /// The sound changes that a rule may use.
    pub sounds: SoundChanges,
    /// The productive patterns. Each takes a word in small letters to a derivative, or has no result.
    pub patterns: SoundChanges,
}

/// A proposed derivative.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// The word.
    pub derivative: String,
    /// The estimated probability that the word is right.
    pub probability: f32,
    /// The rule that makes the word from the name.
    pub class: String,
    /// Known names that suggest the word.
    pub examples: Vec<String>,
}

/// Why a derivative is proposed.
enum Reason {
    Class(Join, usize),
    Names(Vec<String>),
}

/// The probability of a derivative so far, and the first reason that was given for it.
struct Vote {
    probability: f32,
    reason: Reason,
}

impl Vote {
    fn new(reason: Reason) -> Self {
        Self { probability: 0.0, reason }
    }
}

/// The vote for each derivative, which is in small letters.
type Votes = IndexMap<String, Vote>;

/// What the known families suggest.
#[derive(Debug)]
pub struct Predictor {
    families: Vec<Family>,
    knowledge: Knowledge,
    /// The name of each derivative.
    names: HashMap<String, String>,
    /// The known joins, each with the number of words in its names.
    joins: IndexSet<(usize, Join)>,
    /// From the first word of a name to an index in `joins`.
    first_words: Analogy<usize>,
    /// The links to each role, the most regular first.
    links: [Vec<Link>; ROLES.len()],
    /// For each role, whether most of its words have a capital.
    capitals: [bool; ROLES.len()],
    examples: OnceLock<Vec<Example>>,
    model: OnceLock<WordModel>,
}

impl Predictor {
    /// Learns from `families`.
    pub fn new(families: &[Family], knowledge: &Knowledge) -> Self {
        let mut joins = IndexSet::new();
        let mut first_words = IndexSet::new();
        for family in families {
            let words = words(&family.name);
            for (_, derivative) in family.members().filter(|_| words.len() > 1) {
                let (join, _) = joins.insert_full((words.len(), Join::aligned(&words, derivative)));
                first_words.insert((&family.name, words[0], join));
            }
        }
        let links = std::array::from_fn(|to| {
            let others = (0..ROLES.len()).filter(|&from| from != to);
            let mut links = Vec::from_iter(others.map(|from| Link::new(families, from, to)));
            links.sort_by(|a, b| b.regularity.total_cmp(&a.regularity));
            links
        });
        let capitals = std::array::from_fn(|role| {
            let all = || families.iter().flat_map(|family| &family.derivatives[role]);
            2 * all().filter(|word| is_capitalized(word)).count() > all().count()
        });
        let names = families.iter().flat_map(|family| {
            family.members().map(|(_, word)| (word.to_owned(), family.name.clone()))
        });
        Self {
            families: families.to_vec(),
            knowledge: knowledge.clone(),
            names: names.collect(),
            joins,
            first_words: Analogy::new(first_words.into_iter().map(|(_, word, join)| (word, join))),
            links,
            capitals,
            examples: OnceLock::new(),
            model: OnceLock::new(),
        }
    }

    /// At most `count` derivatives of `family` in the role with this index, the most likely first.
    /// The derivatives that it has in other roles count as evidence.
    pub fn predict(&self, family: &Family, role: usize, count: usize) -> Vec<Prediction> {
        let prediction = |(word, Vote { probability, reason }): (String, Vote)| {
            let derivative = self.cased(&word, role);
            let (commands, examples) = match reason {
                Reason::Class(join, class) => {
                    let (tail, examples) = self.model().explain(&family.name, role, class);
                    ([join.commands(&family.name, &derivative), tail].concat(), examples)
                }
                Reason::Names(names) => {
                    (plain_rule(&family.name, &derivative, &self.knowledge.spelling).0, names)
                }
            };
            Prediction { derivative, probability, class: rule_text(&commands), examples }
        };
        self.votes(family, role).into_iter().take(count).map(prediction).collect()
    }

    /// For each role, how well each tenth of the names is predicted from the rest. Any variant is right.
    pub fn cross_validate(families: &[Family], knowledge: &Knowledge) -> [Accuracy; ROLES.len()] {
        let mut names = Vec::from_iter(families.iter().map(|family| &family.name));
        names.sort_unstable();
        names.dedup();
        let mut accuracies = ROLES.map(|_| Accuracy { tried: 0, first: 0, first_three: 0 });
        for fold in 0..FOLDS {
            let tested = Vec::from_iter(names.iter().copied().skip(fold).step_by(FOLDS));
            let (left_out, rest): (Vec<_>, Vec<_>) = families
                .iter()
                .cloned()
                .partition(|family| tested.binary_search(&&family.name).is_ok());
            let predictor = Predictor::new(&rest, knowledge);
            for name in tested {
                let unknown = Family { name: name.clone(), ..Family::default() };
                for (role, accuracy) in accuracies.iter_mut().enumerate() {
                    let rows = left_out.iter().filter(|family| family.name == *name);
                    let right = Vec::from_iter(rows.flat_map(|family| &family.derivatives[role]));
                    if !right.is_empty() {
                        let found = predictor.predict(&unknown, role, 3);
                        let rank =
                            found.iter().position(|found| right.contains(&&found.derivative));
                        accuracy.tried += 1;
                        accuracy.first += usize::from(rank == Some(0));
                        accuracy.first_three += usize::from(rank.is_some());
                    }
                }
            }
        }
        accuracies
    }

    fn votes(&self, family: &Family, role: usize) -> Votes {
        let mut votes = Votes::new();
        let is_known = |link: &&Link| !family.derivatives[link.from].is_empty();
        let mut rest = 1.0;
        if let Some(link) = self.links[role].iter().find(is_known) {
            let known = &family.derivatives[link.from];
            let trust = link.regularity.powi(2);
            known
                .iter()
                .for_each(|word| self.follow(link, word, trust / known.len() as f32, &mut votes));
            rest -= votes.values().map(|vote| vote.probability).sum::<f32>();
        }
        match self.leader(role) {
            Some(link) if is_known(&link) => {}
            Some(link) => {
                for (word, vote) in self.votes(family, link.from).into_iter().take(MAX_FOLLOWED) {
                    self.follow(
                        link,
                        &self.cased(&word, link.from),
                        rest * vote.probability,
                        &mut votes,
                    );
                }
            }
            None if self.families.iter().all(|family| family.derivatives[role].is_empty()) => {}
            None => self.derive(&family.name, role, rest, &mut votes),
        }
        votes.sort_by(|_, a, _, b| b.probability.total_cmp(&a.probability));
        votes
    }

    /// The link from the role that `role` follows. That is an earlier one, so [`Self::votes`] cannot recurse for ever.
    fn leader(&self, role: usize) -> Option<&Link> {
        self.links[role].iter().find(|link| link.from < role && link.leads)
    }

    fn follow(&self, link: &Link, known: &str, weight: f32, votes: &mut Votes) {
        for (word, share, alike) in link.propose(known) {
            let names = alike.iter().filter_map(|word| self.names.get(&**word)).cloned();
            let vote =
                votes.entry(word).or_insert_with(|| Vote::new(Reason::Names(names.collect())));
            vote.probability += weight * share;
        }
    }

    fn derive(&self, name: &str, role: usize, weight: f32, votes: &mut Votes) {
        let words = words(name);
        for (join, share) in self.joins_for(&words) {
            let Some(prefix) = join.prefix(&words) else { continue };
            let word = small(words[join.head]);
            let mut weight = weight * share;
            let known =
                self.examples().iter().find(|known| known.role == role && known.word == word);
            for (known, derivative) in known
                .iter()
                .flat_map(|known| known.derivatives.iter().map(move |word| (known, word)))
            {
                let vote = votes.entry(prefix.clone() + derivative);
                vote.or_insert(Vote::new(Reason::Names(vec![known.name.clone()]))).probability +=
                    weight * LIKE_HEAD;
                weight *= 1.0 - LIKE_HEAD;
            }
            for (derivative, class, share) in self.model().propose(&word, role) {
                let vote = votes.entry(prefix.clone() + &derivative);
                vote.or_insert(Vote::new(Reason::Class(join.clone(), class))).probability +=
                    weight * share;
            }
        }
    }

    /// The joins of the known names with as many words and a like first word; or else all words in a row.
    fn joins_for(&self, words: &[&str]) -> Vec<(Join, f32)> {
        let Some(head) = words.len().checked_sub(1) else { return Vec::new() };
        let Self { joins, first_words, .. } = self;
        let has_ending = |part: &Part| {
            part.cut == 0 || self.knowledge.spelling.stem(words[part.word]) != words[part.word]
        };
        let fits = |index: usize| {
            let (count, join) = &joins[index];
            *count == words.len()
                && join.parts.iter().all(has_ending)
                && join.prefix(words).is_some()
        };
        let found = first_words.propose(words[0], fits);
        let parts = (0..head).map(|word| Part { word, cut: 0, link: String::new() });
        let in_a_row = match found[..] {
            [] => 1.0,
            _ if self.knowledge.spelling.stem(words[0]) == words[0] => UNINFLECTED_IN_A_ROW,
            _ => 0.0,
        };
        let known = found
            .iter()
            .map(|found| (joins[found.class].1.clone(), (1.0 - in_a_row) * found.score as f32));
        known
            .chain([(Join { parts: parts.collect(), head }, in_a_row)])
            .filter(|&(_, share)| share > 0.0)
            .collect()
    }

    fn model(&self) -> &WordModel {
        self.model.get_or_init(|| WordModel::new(self.examples(), &self.knowledge))
    }

    /// The heads of the known names, with their derivatives in the roles that follow no other.
    fn examples(&self) -> &[Example] {
        self.examples.get_or_init(|| {
            let mut examples = Vec::new();
            for Family { name, derivatives } in &self.families {
                let words = words(name);
                let split = |derivative: &String| {
                    let join = Join::aligned(&words, derivative);
                    let rest = small(derivative).strip_prefix(&join.prefix(&words)?)?.to_owned();
                    Some((small(words.get(join.head)?), rest))
                };
                for role in (0..ROLES.len()).filter(|&role| self.leader(role).is_none()) {
                    let pairs = Vec::from_iter(derivatives[role].iter().filter_map(split));
                    examples.extend(pairs.chunk_by(|a, b| a.0 == b.0).map(|pairs| Example {
                        name: name.clone(),
                        word: pairs[0].0.clone(),
                        role,
                        derivatives: pairs.iter().map(|(_, rest)| rest.clone()).collect(),
                    }));
                }
            }
            examples.sort_by(|a, b| (&a.word, a.role).cmp(&(&b.word, b.role)));
            examples.dedup_by(|a, b| {
                (&a.word, a.role, &a.derivatives) == (&b.word, b.role, &b.derivatives)
            });
            examples
        })
    }

    fn cased(&self, word: &str, role: usize) -> String {
        if self.capitals[role] { capitalized(word) } else { word.to_owned() }
    }
}
