//! The families of names that dictionaries hold, and what a language says about forming words.

use std::path::Path;

use indexmap::IndexMap;
use osnova_lexicon::{ROLE, SUPER_LEMMA};
use osnova_morph::SoundChanges;
use osnova_morph::learn::derivation::{
    Family, FamilyCodes, Knowledge, Prediction, Predictor, ROLES, Spelling,
};
use osnova_text::{Diagnostic, Diagnostics};

use crate::{Location, SourceOptions, open_dictionary};

const MAX_NAME_CHARS: usize = 200;

/// What a language says about derivation: the table `[derivation]` of its manifest, with its files found.
#[derive(Clone, Debug, Default)]
pub struct WordFormation {
    /// Letters and endings.
    pub spelling: Spelling,
    /// The script that defines the sound changes.
    pub sounds: Option<Location>,
    /// The script that defines the productive patterns.
    pub patterns: Option<Location>,
    /// The codes of learned entries, if the language names any.
    pub codes: Option<FamilyCodes>,
}

impl WordFormation {
    /// Compiles the sound changes. There are none if no script is named.
    pub fn sound_changes(&self, diagnostics: &mut Diagnostics) -> SoundChanges {
        compile(self.sounds.as_ref(), diagnostics)
    }

    /// Compiles all that prediction uses.
    pub fn knowledge(&self, diagnostics: &mut Diagnostics) -> Knowledge {
        Knowledge {
            spelling: self.spelling.clone(),
            sounds: self.sound_changes(diagnostics),
            patterns: compile(self.patterns.as_ref(), diagnostics),
        }
    }
}

fn compile(script: Option<&Location>, diagnostics: &mut Diagnostics) -> SoundChanges {
    let compile = |Location { files, path }: &Location| {
        SoundChanges::compile(files, std::iter::once(Path::new(path)), diagnostics)
    };
    script.map(compile).unwrap_or_default()
}

/// `text` with single spaces, unless it cannot be a name.
pub fn plain_name(text: &str) -> Result<String, Diagnostic> {
    let name =
        osnova_text::composed(&Vec::from_iter(text.split_whitespace()).join(" ")).into_owned();
    let is_name = name.contains(char::is_alphabetic)
        && !text.trim().contains('\t')
        && name.chars().count() <= MAX_NAME_CHARS;
    let fault = match is_name {
        true => osnova_text::mixed_scripts(&name).map(|fault| fault.message),
        false => Some(format!("`{name:.40}` is not a name")),
    };
    let hint = "give one name, in one script, in each argument or line";
    fault.map_or(Ok(name), |message| Err(Diagnostic::error(message).with_hint(hint)))
}

/// Names, each with the roles and lemmas of its derivatives.
#[derive(Debug, Default)]
pub struct Families(IndexMap<String, Vec<(String, String)>>);

impl Families {
    /// The entries of `dictionaries` that have a super-lemma and a role.
    pub fn read<'a>(
        dictionaries: impl Iterator<Item = &'a Location>,
        options: &SourceOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let mut families = Self::default();
        for location in dictionaries {
            let read = open_dictionary(location, options, diagnostics)?.for_all_entries(|entry| {
                let codes = entry.codes();
                if entry.codes.contains(ROLE)
                    && let (Some(name), Some(role)) =
                        (codes.attribute(SUPER_LEMMA), codes.attribute(ROLE))
                {
                    families.add(&name, &role, &entry.lemma);
                }
                Ok(())
            });
            read.map_err(|error| Diagnostic::io("read", &location.path, &error))?;
        }
        Ok(families)
    }

    fn add(&mut self, name: &str, role: &str, lemma: &str) {
        let index = self.0.get_index_of(name);
        let index = index.unwrap_or_else(|| self.0.insert_full(name.to_owned(), Vec::new()).0);
        if !self.0[index].iter().any(|known| (&*known.0, &*known.1) == (role, lemma)) {
            self.0[index].push((role.to_owned(), lemma.to_owned()));
        }
    }

    /// A copy with `spell` applied to each word.
    pub fn respelled(&self, spell: impl Fn(&str) -> String) -> Self {
        let mut families = Self::default();
        for (name, members) in &self.0 {
            let name = spell(name);
            members.iter().for_each(|(role, lemma)| families.add(&name, role, &spell(lemma)));
        }
        families
    }

    /// The role and the lemma of each derivative of `name`.
    pub fn members(&self, name: &str) -> &[(String, String)] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    /// The known name that differs from `name` at most in case.
    pub fn find(&self, name: &str) -> Option<&str> {
        let small = name.to_lowercase();
        let exact = self.0.get_key_value(name).map(|(name, _)| name);
        exact
            .or_else(|| self.0.keys().find(|known| known.to_lowercase() == small))
            .map(String::as_str)
    }

    /// The derivatives of `name` in the roles of a place's family.
    pub fn family(&self, name: &str) -> Family {
        let of_role = |wanted| {
            let members = self.members(name).iter().filter(|(role, _)| role == wanted);
            members.map(|(_, lemma)| lemma.clone()).collect()
        };
        Family { name: name.to_owned(), derivatives: ROLES.map(of_role) }
    }

    /// Every [family](Self::family) but those that are named after one of their members, as a people's is.
    pub fn of_places(&self) -> Result<Vec<Family>, Diagnostic> {
        let is_place = |family: &Family| family.members().all(|(_, word)| word != family.name);
        let places = Vec::from_iter(self.0.keys().map(|name| self.family(name)).filter(is_place));
        if places.iter().all(|family| family.members().next().is_none()) {
            let error = Diagnostic::missing(
                "there is no family to learn from: no entry has +Super and +Role",
            );
            return Err(error.with_hint("make a model with `osnova learn derivations`"));
        }
        Ok(places)
    }

    /// The known derivatives of `name`, and proposals for each role that has none.
    pub fn derivatives(
        &self,
        name: &str,
        predictor: &Predictor,
        proposals: usize,
    ) -> Vec<Derivative<'_>> {
        let name = self.find(name).unwrap_or(name);
        let members = self.members(name);
        let family = self.family(name);
        let mut roles = ROLES.to_vec();
        for (role, _) in members {
            if !roles.contains(&role.as_str()) {
                roles.push(role);
            }
        }
        let mut rows = Vec::new();
        for (index, role) in roles.into_iter().enumerate() {
            let listed = members.iter().filter(|member| member.0 == role);
            let mut found = Vec::from_iter(listed.map(|(_, lemma)| (lemma.clone(), None)));
            if found.is_empty() && proposals > 0 {
                let predictions = predictor.predict(&family, index, proposals).into_iter();
                found.extend(predictions.map(|found| (found.derivative.clone(), Some(found))));
            }
            rows.extend((1..).zip(found).map(|(rank, (derivative, prediction))| Derivative {
                role,
                derivative,
                rank,
                prediction,
            }));
        }
        rows
    }
}

/// A member of a name's family.
pub struct Derivative<'a> {
    /// The word's place in the family.
    pub role: &'a str,
    /// The word.
    pub derivative: String,
    /// The word's rank among those of its role, from 1.
    pub rank: usize,
    /// Why it is proposed, unless a dictionary has it.
    pub prediction: Option<Prediction>,
}
