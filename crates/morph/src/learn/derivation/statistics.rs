//! How many classes there are, and how large: Tables 4.14 to 4.21 of Utvić (2008).

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;

use super::{Classes, Family, MALE, ROLES};

/// The titles of the tables, and the roles that each classifies together.
const TABLES: [(&str, &[usize]); 5] = [
    ("whole families", &[0, 1, 2, 3, 4, 5]),
    ("adjective", &[0]),
    ("male, with its possessive", &[1, 2]),
    ("female, with its possessive", &[3, 4]),
    ("inhabitant-adjective", &[5]),
];
const LENGTHS: [&str; 3] = ["one word", "two words", "more words"];
const LARGEST: usize = 5;

impl Classes<'_> {
    /// How many distinct rules the role with this index has.
    pub fn count(&self, role: usize) -> usize {
        let of_role = self.derivations().filter(|derivation| derivation.role == role);
        HashSet::<&str>::from_iter(of_role.map(|derivation| &*derivation.rule)).len()
    }

    /// The tables, as text. Each has a row for each length of name and suffix of the male inhabitant.
    pub fn statistics(&self) -> String {
        let mut text = String::new();
        for (title, roles) in TABLES {
            let mut rows = BTreeMap::<_, HashMap<_, usize>>::new();
            for (family, derivations) in &self.families {
                let members = Vec::from_iter(
                    derivations.iter().filter(|member| roles.contains(&member.role)),
                );
                if !members.is_empty() {
                    let length = family.name.matches(' ').count().min(LENGTHS.len() - 1);
                    let classes = rows.entry((length, self.group(family))).or_default();
                    *classes.entry(self.family_rule(&members)).or_default() += 1;
                }
            }
            if !rows.is_empty() {
                _ = writeln!(text, "\n{title:<30}  names  classes  singletons  largest classes");
            }
            for ((length, (_, group)), classes) in rows {
                let mut sizes = Vec::from_iter(classes.into_values());
                sizes.sort_unstable_by(|a, b| b.cmp(a));
                _ = writeln!(
                    text,
                    "  {:<28}{:>7}{:>9}{:>12}  {}",
                    format!("{}, {group}", LENGTHS[length]),
                    sizes.iter().sum::<usize>(),
                    sizes.len(),
                    sizes.iter().filter(|&&size| size == 1).count(),
                    Vec::from_iter(sizes.iter().take(LARGEST).map(usize::to_string)).join(" ")
                );
            }
        }
        let mut kinds = BTreeMap::<_, usize>::new();
        for derivation in self.derivations().filter(|derivation| !derivation.kind.is_empty()) {
            *kinds.entry(derivation.kind).or_default() += 1;
        }
        if !kinds.is_empty() {
            let counts =
                Vec::from_iter(kinds.iter().map(|(kind, count)| format!("{kind}: {count}")));
            _ = writeln!(text, "\nderivatives by type  {}", counts.join(", "));
        }
        text
    }

    /// The rank and the title of a family's row.
    fn group(&self, family: &Family) -> (usize, String) {
        let groups = &self.spelling.groups;
        let role = ROLES[MALE];
        let Some(male) = family.derivatives[MALE].first() else {
            return (groups.len() + 1, format!("no {role}"));
        };
        match groups.iter().position(|suffix| male.ends_with(suffix)) {
            Some(rank) => (rank, format!("{role} in -{}", groups[rank])),
            None => (groups.len(), format!("other {role}")),
        }
    }
}
