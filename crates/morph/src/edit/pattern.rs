//! Unitex's `<re$re>`: a match leftwards from the cursor, which may capture.
//!
//! Items are matched from the last to the first, with no backtracking: a capture reaches back to the nearest
//! occurrence of the text before it, or to the farthest if it is greedy. On *lever*, `<e$er>` captures `v`.

use std::collections::BTreeMap;

/// `$` captures the shortest stretch and `£` the longest. A digit after either makes another variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable {
    is_greedy: bool,
    number: u8,
}

pub(super) type Captures = BTreeMap<Variable, String>;

impl Variable {
    /// The variable with which `text` begins, and the text after it.
    pub(crate) fn strip(text: &str) -> Option<(Self, &str)> {
        let rest = text.strip_prefix(['$', '£'])?;
        let is_greedy = text.starts_with('£');
        let digit = rest.bytes().next().filter(u8::is_ascii_digit);
        Some((
            Self { is_greedy, number: digit.map_or(0, |digit| digit - b'0') },
            &rest[usize::from(digit.is_some())..],
        ))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    items: Vec<Item>,
    /// `<^abc>`: it must reach the start of the word.
    is_anchored: bool,
    /// `<'abc'>`: the cursor stays.
    is_test: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Item {
    Text(String),
    Capture(Variable),
}

impl Pattern {
    /// Reads what stands between the brackets.
    pub(crate) fn parse(text: &str) -> Self {
        let tested = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        let whole = tested.unwrap_or(text);
        let mut rest = whole.strip_prefix('^').unwrap_or(whole);
        let mut items = Vec::new();
        while !rest.is_empty() {
            if let Some((variable, after)) = Variable::strip(rest) {
                items.push(Item::Capture(variable));
                rest = after;
            } else {
                let (text, after) = rest.split_at(rest.find(['$', '£']).unwrap_or(rest.len()));
                items.push(Item::Text(text.to_owned()));
                rest = after;
            }
        }
        Self { items, is_anchored: whole.starts_with('^'), is_test: tested.is_some() }
    }

    /// Where the cursor is after a match at the end of `text`.
    pub(super) fn find(&self, mut text: &str, captures: &mut Captures) -> Option<usize> {
        let end = text.len();
        for (index, item) in self.items.iter().enumerate().rev() {
            let start = match (item, index.checked_sub(1).map(|before| &self.items[before])) {
                (Item::Text(literal), _) => text.strip_suffix(literal)?.len(),
                (Item::Capture(variable), Some(Item::Text(literal))) => {
                    literal.len()
                        + if variable.is_greedy {
                            text.find(literal)?
                        } else {
                            text.rfind(literal)?
                        }
                }
                (Item::Capture(variable), _) if variable.is_greedy => 0,
                (Item::Capture(_), _) => text.char_indices().next_back()?.0,
            };
            if let Item::Capture(variable) = item {
                captures.insert(*variable, text[start..].to_owned());
            }
            text = &text[..start];
        }
        if self.is_anchored && !text.is_empty() {
            return None;
        }
        Some(if self.is_test { end } else { text.len() })
    }
}
