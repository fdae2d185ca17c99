//! The classifier: a rule for each derivative and each family. Names with one rule are a class.
//!
//! The plain rule keeps the longest common prefix and rewrites the rest, so each alternation at the end of a
//! stem makes a class of its own. [`Classes::merged`] names the alternations as sound changes, and chooses
//! few rules by greedy set [`cover`].
//!
//! Each derivative's rule is run on its name before it is kept, so it gives exactly that derivative.

use super::join::{Join, insert, words};
use super::tail::{Chains, Tail, cover};
use super::{Family, FamilyCodes, ROLES, Spelling, is_capitalized};
use crate::SoundChanges;
use crate::edit::{Command, Editor, Extent, Operator};
use crate::learn::rule_text::{literal, quoted};

/// The most sound changes before a suffix.
const MAX_CHAIN: usize = 4;

/// How one derivative is made.
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    /// The family of the derivative.
    pub family: &'a Family,
    /// The index of the derivative's role in [`ROLES`].
    pub role: usize,
    /// The derivative.
    pub word: &'a str,
    /// The type and subtype; empty for a name of one word.
    pub kind: &'static str,
    /// The edit operators, as rule text.
    pub rule: String,
}

/// The classified families of a table.
#[derive(Debug)]
pub struct Classes<'a> {
    pub(super) families: Vec<(&'a Family, Vec<Derivation<'a>>)>,
    pub(super) spelling: &'a Spelling,
    pub(super) codes: &'a FamilyCodes,
    pub(super) is_merged: bool,
    has_sound_changes: bool,
}

impl<'a> Classes<'a> {
    /// Classifies as Utvić (2008, 4.3) does, with no sound changes.
    pub fn new(families: &'a [Family], spelling: &'a Spelling, codes: &'a FamilyCodes) -> Self {
        let classify = |family: &'a Family| {
            let derivation = |(role, word)| {
                let (commands, kind) = plain_rule(&family.name, word, spelling);
                Derivation { family, role, word, kind, rule: rule_text(&commands) }
            };
            (family, family.members().map(derivation).collect())
        };
        Self {
            families: families.iter().map(classify).collect(),
            spelling,
            codes,
            is_merged: false,
            has_sound_changes: false,
        }
    }

    /// Puts these families into fewer classes, whose rules may use `sounds`.
    pub fn merged(&self, sounds: &SoundChanges) -> Self {
        let chains = Chains::new(sounds, MAX_CHAIN);
        let mut families = self.families.clone();
        let mut has_sound_changes = false;
        for role in 0..ROLES.len() {
            let all = families.iter_mut().flat_map(|(_, derivations)| derivations);
            let mut derivations = Vec::from_iter(all.filter(|derivation| derivation.role == role));
            let joined = Vec::from_iter(derivations.iter().map(
                |&&mut Derivation { family, word, .. }| {
                    let join =
                        Join::aligned(&words(&family.name), word).commands(&family.name, word);
                    (run(&join, &family.name).unwrap_or_default(), join, word)
                },
            ));
            let tails = chains
                .tails(&Vec::from_iter(joined.iter().map(|(joined, _, word)| (&**joined, *word))));
            let options = joined.iter().zip(tails).map(|((_, join, _), tails)| {
                tails.into_iter().map(move |tail| {
                    ((join, tail.cut.chars().count(), tail.chain, tail.suffix), tail.cost(), tail)
                })
            });
            for ((derivation, (_, join, _)), tail) in
                derivations.iter_mut().zip(&joined).zip(cover(options))
            {
                let commands = tail.map(|tail| [join.clone(), tail.commands(&chains)].concat());
                let works = |commands: &Vec<_>| {
                    run(commands, &derivation.family.name).as_deref() == Some(derivation.word)
                };
                if let Some(commands) = commands.filter(works) {
                    has_sound_changes |=
                        tail.is_some_and(|tail| tail.chain > 0 || tail.suffix.change.is_some());
                    derivation.rule = rule_text(&commands);
                }
            }
        }
        Self { families, is_merged: true, has_sound_changes, ..*self }
    }

    /// Whether some rule uses a sound change.
    pub fn has_sound_changes(&self) -> bool {
        self.has_sound_changes
    }

    /// Every derivative, in the order of the table.
    pub fn derivations(&self) -> impl Iterator<Item = &Derivation<'a>> {
        self.families.iter().flat_map(|(_, derivations)| derivations)
    }

    /// The alternatives of one rule for all of `members`, which are of one family. The inhabitants
    /// and their possessives share the edits that lead to their common beginning (Table 4.9).
    pub(super) fn family_rule(&self, members: &[&Derivation<'_>]) -> Vec<String> {
        let (inhabitants, others): (Vec<&Derivation<'_>>, Vec<_>) =
            members.iter().partition(|member| is_capitalized(member.word));
        let common = inhabitants.iter().map(|member| member.word);
        let common = common.reduce(|a, b| &a[..self.spelling.common_prefix(a, b)]).unwrap_or("");
        if self.is_merged || inhabitants.len() < 2 || common.is_empty() {
            return members.iter().map(|member| self.path(member)).collect();
        }
        let (start, _) = plain_rule(&inhabitants[0].family.name, common, self.spelling);
        let start = if start.is_empty() { String::new() } else { rule_text(&start) };
        let ends = inhabitants
            .iter()
            .map(|member| self.with_output(&literal(&member.word[common.len()..]), member.role));
        let group = format!("{start}({})", Vec::from_iter(ends).join(" | "));
        others.iter().map(|member| self.path(member)).chain([group]).collect()
    }

    /// The rule of `derivation` with its output.
    pub(super) fn path(&self, derivation: &Derivation<'_>) -> String {
        self.with_output(&derivation.rule, derivation.role)
    }

    fn with_output(&self, rule: &str, role: usize) -> String {
        format!("{rule}/{}+{}={}", self.codes.roles[role], osnova_lexicon::ROLE, ROLES[role])
    }
}

/// The rule and the type by Utvić (2008, 4.3). A name on which that rule fails, such as one that ends
/// in a bracket, is rewritten whole.
pub(super) fn plain_rule(
    name: &str,
    derivative: &str,
    spelling: &Spelling,
) -> (Vec<Command>, &'static str) {
    let (join, kind) = Join::typed(name, derivative, spelling);
    let mut commands = join.commands(name, derivative);
    if let Some(joined) = run(&commands, name) {
        let tail = Tail::plain(&joined, derivative, spelling);
        commands.extend(tail.commands(&Chains::new(&SoundChanges::default(), 0)));
    }
    if run(&commands, name).as_deref() != Some(derivative) {
        commands = vec![Command::Operate(Operator::Backspace, Extent::Whole)];
        commands.extend(insert(derivative));
    }
    (commands, kind)
}

fn run(commands: &[Command], name: &str) -> Option<String> {
    Editor::default().apply(commands, name).ok().map(str::to_owned)
}

pub(super) fn rule_text(commands: &[Command]) -> String {
    let item = |command: &Command| match command {
        // A hyphen is one of NooJ's special characters.
        Command::Insert(text) if text.contains('-') => quoted(text),
        Command::Insert(text) => literal(text),
        operator => operator.to_string(),
    };
    if commands.is_empty() { literal("") } else { commands.iter().map(item).collect() }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::sync::Arc;

    use osnova_grammar::Definitions;
    use osnova_text::{Diagnostics, Source};

    use super::super::{Layout, capitalized, serbian};
    use super::*;
    use crate::nooj::rules::Rules;

    #[test]
    fn each_type_gets_its_rule() {
        for (name, derivative, rule, kind) in [
            ("Kenija", "Kenijac", "<B>ac", ""),
            ("Tuzla", "tuzlanski", "<LW><R><C><RW><B>anski", ""),
            ("Pula", "Puljanin", "<B2>ljanin", ""),
            ("Stara planina", "planinski", "<LW><BW><RW><B>ski", "1a"),
            ("Bački Breg", "Brežanin", "<LW><BW><RW><B>žanin", "1b"),
            ("Egejsko more", "egejski", "<P><LW><R><C><RW><SW><B>i", "2b"),
            ("Novi Sad", "Novosađanin", "<P><B>o<S><R><C><RW><B>đanin", "3a"),
            ("San Marino", "Sanmarinac", "<P><S><R><C><RW><B>ac", "3b"),
            ("Rio de Žaneiro", "Riodežaneirac", "<P2><S><RW><S><R><C><RW><B>ac", "3"),
            ("Sveti Petar u Šumi", "Svetopetrac", "<P3><B>o<S><R><C><RW><SW><B2>rac", "3"),
            ("Sjedinjene Američke Države", "Amerikanac", "<P><LW><BW><RW><SW><B3>kanac", "1"),
            ("Gvineja-Bisao", "Gvinejac", "<P><SW><B>ac", "2"),
        ] {
            let (commands, found) = plain_rule(name, derivative, &serbian());
            assert_eq!((&*rule_text(&commands), found), (rule, kind), "{name}");
        }
        let (commands, _) = plain_rule("Pula", "Puljanin", &Spelling::default());
        assert_eq!(rule_text(&commands), "<B>janin");
    }

    #[test]
    fn any_pair_of_words_comes_back_from_the_written_rules() {
        let mut random = fastrand::Rng::with_seed(6);
        let mut word = |signs: &str| {
            let letters = Vec::from_iter("aeolnjdžčAOLNЉљßİ".chars().chain(signs.chars()));
            let middle = String::from_iter(
                (0..random.usize(..9)).map(|_| letters[random.usize(..letters.len())]),
            );
            let [first, last] = [(); 2].map(|()| letters[random.usize(..10)]);
            format!("{first}{}{last}", Vec::from_iter(middle.split_whitespace()).join(" "))
        };
        let families = Vec::from_iter((0..1500).map(|number| {
            let name = word("   -'.,(#+\\<2");
            let near = format!("{}{}", String::from_iter(name.chars().take(number % 7)), word(""));
            let mut family = Family { name, ..Family::default() };
            family.derivatives[0] = vec![word(" -'"), near.clone()];
            family.derivatives[1] = vec![capitalized(&near), capitalized(&near) + "a"];
            family
        }));
        let spelling = serbian();
        let codes = FamilyCodes::default();
        let classes = Classes::new(&families, &spelling, &codes);
        for classes in [&classes, &classes.merged(&SoundChanges::default())] {
            let [dictionary, rules] = classes.to_text(Layout::Nooj, "");
            let diagnostics = &mut Diagnostics::default();
            let definitions =
                Definitions::from_rules(&[Arc::new(Source::new("r", rules))], diagnostics);
            let rules = Rules::compile(&definitions, &SoundChanges::default(), None, diagnostics);
            assert!(diagnostics.messages().is_empty(), "{:?}", diagnostics.messages());
            let lines = dictionary.lines().filter(|line| line.contains("+DRV="));
            assert_eq!(lines.clone().count(), families.len());
            for (family, line) in families.iter().zip(lines) {
                let names = line.split("+DRV=").skip(1).map(|name| name.split(':').next().unwrap());
                let paths = names.map(|name| &rules.paths(name).unwrap().as_ref().unwrap()[0]);
                let words = BTreeSet::from_iter(
                    paths.map(|path| run(&path.commands, &family.name).unwrap()),
                );
                assert_eq!(
                    words,
                    family.members().map(|(_, word)| word.to_owned()).collect(),
                    "{line}"
                );
            }
        }
    }
}
