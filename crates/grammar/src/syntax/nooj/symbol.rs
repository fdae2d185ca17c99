//! What `<...>` reads: one of NooJ's special symbols, or a word that passes a mask.

use super::Kind;
use super::mask::Query;
use super::translator::{Translated, Translator};
use crate::syntax::{Atom, Expression};

const ONE_CHARACTER: Option<&str> = Some("^.$");

/// The meta and the filter for a special symbol that reads a token.
pub(super) fn meta(symbol: &str) -> Option<(&'static str, Option<&'static str>)> {
    Some(match symbol {
        "WF" => ("MOT", None),
        "LOW" => ("MIN", None),
        "UPP" => ("MAJ", None),
        "CAP" => ("PRE", Some("^.[[:lower:]]*$")),
        "L" => ("MOT", ONE_CHARACTER),
        "W" => ("MIN", ONE_CHARACTER),
        "U" => ("MAJ", ONE_CHARACTER),
        "NB" => ("NB", None),
        "D" => ("TOKEN", Some("^[0-9]$")),
        "P" => ("!MOT", Some("^[^0-9]$")),
        "UNK" => ("!DIC", None),
        _ => return None,
    })
}

impl Translator<'_> {
    /// Translates what stands between the angle brackets.
    pub(super) fn symbol(&mut self, text: &str) -> Translated {
        match (text, self.kind) {
            ("E", _) => Ok(Expression::EMPTY),
            ("L", Kind::Morphology) => Ok(self.angle("LETTER", None)),
            ("U", Kind::Morphology) => Ok(self.angle("UPPER", None)),
            ("W", Kind::Morphology) => Ok(self.angle("LOWER", None)),
            (_, Kind::Morphology) => Err(self.error(
                format!("`<{text}>` is not supported in a morphological grammar"),
                "read letters with `<L>`, `<U>` or `<W>`, and test them with `<$Name=:V>`",
            )),
            ("^", _) => Ok(self.angle("^^", None)),
            ("$", _) => {
                let brace = |text: &str| self.atom(Atom::Brace(text.to_owned()));
                let ends = vec![self.angle("^", None), brace("{S}"), brace("{$}")];
                Ok(self.look_ahead(Expression::Union(ends), true))
            }
            ("!E" | "!^" | "!$", _) => Err(self.error("this cannot be negated", "remove the `!`")),
            _ if text.starts_with('$') || text == "ONCE" || text.starts_with("ONCE-") => Err(self
                .error("a constraint stands in the input", "write it as an output: `<E>/<...>`")),
            _ => {
                let query = self.query(text)?;
                self.token(&query)
            }
        }
    }

    /// Translates a query on one token. The result's last item reads it, and any before only look
    /// ahead.
    fn token(&mut self, query: &Query) -> Translated {
        let is_bare = query.names.is_empty() && query.features.is_empty();
        let (test, own_filter) = match meta(&query.category).filter(|_| query.names.is_empty()) {
            Some((test, filter)) if is_bare => (test.to_owned(), filter),
            Some(_) => {
                let message =
                    format!("the symbol `<{}>` takes no feature but `MP`", query.category);
                return Err(self.error(message, "name a category or `DIC` instead"));
            }
            None if is_bare && query.category == "DIC" => ("DIC".to_owned(), None),
            None => (self.mask(query)?, None),
        };
        let mut filters = Vec::from_iter(own_filter.map(|filter| (filter.to_owned(), true)));
        for (pattern, must_match) in &query.patterns {
            filters.push((self.posix(pattern)?, *must_match));
        }
        if query.is_negated && filters.is_empty() && !matches!(&*test, "MIN" | "MAJ" | "NB") {
            let opposite = test.strip_prefix('!').map_or(format!("!{test}"), str::to_owned);
            return Ok(self.angle(&opposite, None));
        }
        // An item takes one filter, and cannot negate it.
        let direct = filters.iter().rposition(|(_, must_match)| *must_match);
        let direct = direct.map(|index| filters.remove(index).0);
        let ahead = |(filter, must_match): &(String, bool)| {
            self.look_ahead(self.angle(&test, Some(filter)), *must_match)
        };
        let mut items: Vec<_> = filters.iter().map(ahead).collect();
        items.push(self.angle(&test, direct.as_deref()));
        if query.is_negated {
            items = vec![
                self.look_ahead(Expression::Sequence(items), false),
                self.angle("TOKEN", None),
            ];
        }
        Ok(if items.len() == 1 { items.remove(0) } else { Expression::Sequence(items) })
    }
}
