//! Making one word of a name: which of its words a derivative keeps, and what links them.
//!
//! *Novosađanin* keeps *Novi* less one letter, the link *o*, and the head *Sad*. The words are aligned with
//! the derivative greedily, from left to right, so a derivative that reorders them keeps only some.

use osnova_text::span_within;

use super::{Spelling, common_prefix, is_capitalized, small};
use crate::edit::Operator::{Backspace, ChangeCase, Left, PreviousWord, Right, Suppress};
use crate::edit::{Command, Extent, Operator};

/// So many letters of a word, or all of a shorter one, show that a derivative keeps it.
const MIN_KEPT_CHARS: usize = 3;

/// The words of a name, as the edit operators see them.
pub(super) fn words(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect()
}

/// A word that stands before the head in a compound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Part {
    pub(super) word: usize,
    /// How many characters the word loses.
    pub(super) cut: usize,
    /// What stands between this word and the next one kept.
    pub(super) link: String,
}

/// The words that a derivative keeps, by their indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Join {
    pub(super) parts: Vec<Part>,
    /// The last word kept, which takes the suffix.
    pub(super) head: usize,
}

impl Join {
    pub(super) fn only(head: usize) -> Self {
        Self { parts: Vec::new(), head }
    }

    /// The join and its type. A name of two words gets those of Utvić (2008, 4.3.2), with the subtype.
    pub(super) fn typed(name: &str, derivative: &str, spelling: &Spelling) -> (Self, &'static str) {
        let words = words(name);
        match words[..] {
            [] | [_] => (Self::only(0), ""),
            [first, second] if name.split_once(' ') == Some((first, second)) => {
                Self::of_two(&small(first), &small(second), &small(derivative), spelling)
            }
            _ => {
                let join = Self::aligned(&words, derivative);
                let kind = match join {
                    Self { ref parts, .. } if !parts.is_empty() => "3",
                    Self { head: 0, .. } => "2",
                    _ => "1",
                };
                (join, kind)
            }
        }
    }

    fn of_two(
        first: &str,
        second: &str,
        derivative: &str,
        spelling: &Spelling,
    ) -> (Self, &'static str) {
        let [of_first, of_second] =
            [first, second].map(|word| spelling.common_prefix(word, derivative));
        if of_first <= of_second {
            return (Self::only(1), if of_first == 0 { "1a" } else { "1b" });
        }
        let mut rest = derivative[of_first..].chars();
        let Some(next) = rest.next() else { return (Self::only(0), "2a") };
        let (link, kind) = match (second.starts_with(next), spelling.linking_vowels.contains(next))
        {
            (false, false) => return (Self::only(0), "2b"),
            (false, true) => (Some(next), "3a"),
            (true, false) => (None, "3b"),
            (true, true) if rest.as_str().starts_with(next) => (Some(next), "3c"),
            (true, true) => (None, "3d"),
        };
        let part =
            Part { word: 0, cut: first[of_first..].chars().count(), link: String::from_iter(link) };
        (Self { parts: vec![part], head: 1 }, kind)
    }

    /// For any number of words: finds each in the derivative, from left to right.
    pub(super) fn aligned(words: &[&str], derivative: &str) -> Self {
        let words = Vec::from_iter(words.iter().map(|word| small(word)));
        let derivative = small(derivative);
        let first = (0..words.len()).rev().max_by_key(|&at| common_prefix(&words[at], &derivative));
        let mut join = Self::only(first.unwrap_or(0));
        let mut rest = &*derivative;
        for next in join.head + 1..words.len() {
            let kept = common_prefix(&words[join.head], rest);
            let start = &words[next][..words[next]
                .char_indices()
                .nth(MIN_KEPT_CHARS)
                .map_or(words[next].len(), |(at, _)| at)];
            // A shorter word, such as a preposition, could be found anywhere.
            let is_sure = |&at: &usize| {
                at == 0 && words.len() > next + 1 || start.chars().count() == MIN_KEPT_CHARS
            };
            if let Some(at) = rest[kept..].find(start).filter(is_sure) {
                let cut = words[join.head][kept..].chars().count();
                join.parts.push(Part {
                    word: join.head,
                    cut,
                    link: rest[kept..kept + at].to_owned(),
                });
                join.head = next;
                rest = &rest[kept + at..];
            }
        }
        join
    }

    /// What stands before the head, in small letters. `None` if a word is too short.
    pub(super) fn prefix(&self, words: &[&str]) -> Option<String> {
        let part = |part: &Part| {
            let word = words[part.word];
            let kept = word.chars().count().checked_sub(part.cut).filter(|&kept| kept > 0)?;
            Some(small(&String::from_iter(word.chars().take(kept))) + &part.link)
        };
        self.parts.iter().map(part).collect()
    }

    /// The commands that join the words of `name` and give each the case that it has in `derivative` (Table 4.13).
    pub(super) fn commands(&self, name: &str, derivative: &str) -> Vec<Command> {
        let words = words(name);
        let whole = |operator| Command::Operate(operator, Extent::Whole);
        let first = self.parts.first().map_or(self.head, |part| part.word);
        if words.is_empty() {
            return Vec::new();
        }
        let changes_case = |word: usize, at: usize| {
            is_capitalized(words[word])
                != derivative.chars().nth(at).is_some_and(char::is_uppercase)
        };
        let enter = |word, at| {
            let change = [Right, ChangeCase].into_iter().filter(move |_| changes_case(word, at));
            change
                .map(|operator| Command::Operate(operator, Extent::Times(1)))
                .chain([whole(Right)])
        };
        let mut commands = Vec::from_iter(times(PreviousWord, words.len() - 1 - first));
        if first > 0 || changes_case(0, 0) {
            commands.push(whole(Left));
            if first > 0 {
                commands.push(whole(Backspace));
            }
            commands.extend(enter(first, 0));
        }
        let mut at = 0;
        let following = self.parts.iter().skip(1).map(|part| part.word);
        for (part, next) in self.parts.iter().zip(following.chain([self.head])) {
            let gap = span_within(name, words[part.word]).end..span_within(name, words[next]).start;
            at += words[part.word].chars().count() - part.cut + part.link.chars().count();
            commands.extend(times(Backspace, part.cut));
            commands.extend(insert(&part.link));
            commands.extend(times(Suppress, name[gap].chars().count()));
            commands.extend(enter(next, at));
        }
        if self.head + 1 < words.len() {
            commands.push(whole(Suppress));
        }
        commands
    }
}

pub(super) fn times(operator: Operator, count: usize) -> Option<Command> {
    (count > 0).then_some(Command::Operate(operator, Extent::Times(count)))
}

pub(super) fn insert(text: &str) -> Option<Command> {
    (!text.is_empty()).then(|| Command::Insert(text.to_owned()))
}
