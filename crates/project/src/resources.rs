//! The resources of a language: found, but not yet read.

use std::path::PathBuf;

use osnova_lexicon::exchange::prolex::Typology;
use osnova_text::{Alphabet, Diagnostic, Diagnostics, Reported};

use crate::{Hyphenation, Location, Scripts, SourceOptions, Stage, WordFormation};

/// What to load.
#[derive(Clone, Debug, Default)]
pub struct Resources {
    /// The alphabet. Without one, Unicode says what a letter is.
    pub alphabet: Option<Location>,
    /// The dictionaries: sources, compiled files or grammars.
    pub dictionaries: Vec<Location>,
    /// The dictionaries that morphological mode consults.
    pub morph_dictionaries: Vec<Location>,
    /// How to read the dictionaries that are sources.
    pub source_options: SourceOptions,
    /// Whether unknown words get guessed readings.
    pub guesses: bool,
    /// Unitex's `Norm.txt`.
    pub normalization: Option<Location>,
    /// The grammar that writes `{S}`.
    pub sentences: Option<Location>,
    /// The grammar that rewrites the text in preprocessing.
    pub replacements: Option<Location>,
    /// Rules that remove readings.
    pub disambiguation: Vec<Location>,
    /// The grammars that annotate.
    pub cascade: Vec<Stage>,
    /// The scripts in which a text may be.
    pub scripts: Option<Scripts>,
    /// The rules for breaking words.
    pub hyphenation: Option<Hyphenation>,
    /// The rules of accents. With them, dictionaries are looked up by plain spellings.
    pub prosody: Option<Prosody>,
    /// What the language says about derivation.
    pub formation: WordFormation,
    /// The types of names in Prolex.
    pub typology: Typology,
    /// The folder for graphs that are called with `::`.
    pub repository: Option<PathBuf>,
    /// Where else the graphs of a `.csc` are sought.
    pub graph_folder: Option<PathBuf>,
    /// A warning for each dictionary that the language names and lacks.
    pub absent: Vec<Diagnostic>,
}

/// The table `[prosody]` of a manifest, with its files found.
#[derive(Clone, Debug)]
pub struct Prosody {
    /// The table.
    pub settings: osnova_prosody::Settings,
    /// The script that defines syllables and the placement of accents.
    pub rules: Location,
    /// The grammar of the shift to clitics.
    pub shift: Option<Location>,
}

impl Resources {
    /// The dictionaries that are no grammars.
    pub fn word_lists(&self) -> impl Iterator<Item = &Location> {
        self.dictionaries.iter().filter(|location| !location.is_grammar())
    }

    /// Reads the alphabet, or gives Unicode's if none is named.
    pub fn read_alphabet(&self, diagnostics: &mut Diagnostics) -> Result<Alphabet, Reported> {
        match &self.alphabet {
            Some(location) => location.parsed(Alphabet::parse, diagnostics),
            None => Ok(Alphabet::default()),
        }
    }

    /// The scripts, for a task that needs more than one.
    pub fn scripts(&self) -> Result<&Scripts, Diagnostic> {
        self.scripts.as_ref().ok_or_else(|| {
            Diagnostic::missing("the language has only one script")
                .with_hint("declare others under [scripts] in its osnova.toml")
        })
    }
}
