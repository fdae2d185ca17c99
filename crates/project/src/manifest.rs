//! `osnova.toml`, as it is written. Its paths are relative to its folder.

use std::collections::BTreeMap;
use std::path::PathBuf;

use osnova_lexicon::Codes;
use osnova_lexicon::exchange::prolex::Typology;
use osnova_morph::learn::derivation::{FamilyCodes, ROLES, Spelling};
use osnova_text::{Diagnostic, Diagnostics, Severity};
use serde::Deserialize;

use crate::Location;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Manifest {
    pub(crate) alphabet: Option<PathBuf>,
    pub(crate) dictionaries: Vec<PathBuf>,
    pub(crate) morph_dictionaries: Vec<PathBuf>,
    pub(crate) normalization: Option<PathBuf>,
    pub(crate) sentences: Option<PathBuf>,
    pub(crate) replacements: Option<PathBuf>,
    pub(crate) disambiguation: Vec<PathBuf>,
    pub(crate) cascade: Vec<Listed>,
    pub(crate) scripts: Option<ScriptsTable>,
    pub(crate) prolex: Typology,
    pub(crate) hyphenation: Option<HyphenationTable>,
    pub(crate) derivation: DerivationTable,
    pub(crate) prosody: Option<osnova_prosody::Settings>,
}

impl Manifest {
    pub(crate) fn read(
        location: &Location,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let source = location.files.source(&location.path, diagnostics)?;
        toml::from_str(source.text()).map_err(|error| {
            let hint = "settings look like `alphabet = \"FILE\"`, `dictionaries = [\"FILE\"]` and `cascade = [\"FILE\"]`";
            let span = error.span().unwrap_or_default();
            source.message(Severity::Error, span, error.message().into(), hint.into())
        })
    }
}

/// An item of `cascade`.
#[derive(Debug, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a file, or { grammar = FILE, replace = true, repeat = true }"
)]
pub(crate) enum Listed {
    File(PathBuf),
    Detailed {
        grammar: PathBuf,
        #[serde(default)]
        replace: bool,
        #[serde(default)]
        repeat: bool,
    },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScriptsTable {
    pub(crate) own: String,
    #[serde(default)]
    pub(crate) reads: Vec<String>,
    pub(crate) rules: PathBuf,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct HyphenationTable {
    pub(crate) sets: Vec<PathBuf>,
    pub(crate) gaps: Option<PathBuf>,
    pub(crate) clusters: Option<PathBuf>,
    pub(crate) left: Option<usize>,
    pub(crate) right: Option<usize>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DerivationTable {
    pub(crate) sounds: Option<PathBuf>,
    pub(crate) patterns: Option<PathBuf>,
    digraphs: Vec<String>,
    vowels: String,
    endings: String,
    linking_vowels: String,
    groups: Vec<String>,
    base_codes: Option<Labels>,
    role_codes: BTreeMap<Role, Labels>,
}

impl DerivationTable {
    pub(crate) fn spelling(&self) -> Spelling {
        Spelling {
            digraphs: self.digraphs.clone(),
            vowels: self.vowels.clone(),
            endings: self.endings.clone(),
            linking_vowels: self.linking_vowels.clone(),
            groups: self.groups.clone(),
        }
    }

    /// The codes that it names, with a bare part of speech for each that it leaves out.
    pub(crate) fn codes(&self) -> Option<FamilyCodes> {
        if self.base_codes.is_none() && self.role_codes.is_empty() {
            return None;
        }
        let mut codes = FamilyCodes::default();
        if let Some(Labels(base)) = &self.base_codes {
            codes.base.clone_from(base);
        }
        for (&Role(role), Labels(labels)) in &self.role_codes {
            codes.roles[role].clone_from(labels);
        }
        Some(codes)
    }
}

/// An index into [`ROLES`].
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct Role(usize);

impl TryFrom<String> for Role {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let index = ROLES.iter().position(|role| *role == name);
        index
            .map(Self)
            .ok_or_else(|| format!("`{name}` is no role; the roles are {}", ROLES.join(", ")))
    }
}

/// A part of speech and its markers, which can stand in a dictionary's line and in rule text alike.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Labels(String);

impl TryFrom<String> for Labels {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let is_plain = text.chars().all(|c| c.is_alphanumeric() || "+=_-".contains(c));
        if is_plain && Codes(&text).fault().is_none() {
            Ok(Self(text))
        } else {
            Err(format!("`{text}` is not a part of speech with markers, such as `N+Hum`"))
        }
    }
}
