//! Classes as a dictionary and rule text.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::fmt::Write;

use indexmap::{IndexMap, IndexSet};
use osnova_lexicon::nooj;

use super::join::words;
use super::{Classes, ROLES, capitalized};
use crate::learn::rule_text::unique_name;

/// NooJ derives only from a word that has an inflection rule.
const UNINFLECTED: &str = "Uninflected";

/// Whom the files are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A name has one rule for its whole family; or, if classes are merged, one for each derivative.
    Osnova,
    /// A name has one rule for each derivative, since NooJ inflects all that a rule gives alike (4.2.2.5).
    Nooj,
}

impl Classes<'_> {
    /// The dictionary, with `directives` at its head, and the rules. A class is named after its first name.
    pub fn to_text(&self, layout: Layout, directives: &str) -> [String; 2] {
        let is_nooj = layout == Layout::Nooj;
        let (mut dictionary, mut rules) = if is_nooj {
            let rules = format!(
                "# NooJ V7\n# Inflectional/Derivational description\n#\n\n{UNINFLECTED} = <E> ;\n"
            );
            ("# NooJ V7\n# Dictionary\n#\n".to_owned(), rules)
        } else {
            let rules = "# Derivational classes, the largest first. A rule edits a name into its derivatives.\n";
            ("# Place names with their derivational classes.\n".to_owned(), rules.to_owned())
        };
        dictionary.extend([directives, "\n"]);
        let mut taken = HashSet::from([UNINFLECTED.to_owned()]);
        let mut classes = IndexMap::<(Option<usize>, String), (String, usize)>::new();
        for (family, derivations) in &self.families {
            let bodies: IndexSet<_> = if is_nooj || self.is_merged {
                derivations.iter().map(|member| (Some(member.role), self.path(member))).collect()
            } else if derivations.is_empty() {
                IndexSet::new()
            } else {
                let body = self.family_rule(&Vec::from_iter(derivations)).join("\n  | ");
                IndexSet::from([(None, body)])
            };
            nooj::push_field(&mut dictionary, &family.name, false);
            dictionary.extend([",", &self.codes.base]);
            if is_nooj {
                _ = write!(dictionary, "+FLX={UNINFLECTED}");
            }
            for body in bodies {
                let (name, count) = classes.entry(body).or_insert_with_key(|(role, _)| {
                    let role = words(role.map_or("family", |role| ROLES[role]));
                    let parts = role.into_iter().chain(words(&family.name)).map(capitalized);
                    (unique_name(&String::from_iter(parts), &mut taken), 0)
                });
                *count += 1;
                _ = write!(dictionary, "+DRV={name}");
                if is_nooj {
                    _ = write!(dictionary, ":{UNINFLECTED}");
                }
            }
            dictionary.push('\n');
        }
        classes.sort_by_cached_key(|(role, _), (_, count)| (*role, Reverse(*count)));
        for ((_, body), (name, count)) in classes {
            let noun = if count == 1 { "name" } else { "names" };
            _ = write!(rules, "\n# {count} {noun}\n{name} = {body} ;\n");
        }
        [dictionary, rules]
    }
}
