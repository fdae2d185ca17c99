//! The options that name an alphabet, dictionaries and grammars.

use std::path::PathBuf;

use clap::Args;
use osnova_api::Resource;
use osnova_api::internal::{Recipe, Sentences};

use super::sources::{NotationArguments, resources};

#[derive(Debug, Args)]
pub(super) struct ResourceArguments {
    /// A built-in language (hr, sl, sr), a folder with an osnova.toml, or a Unitex language folder
    #[arg(long, value_name = "CODE|DIR")]
    lang: Option<PathBuf>,

    /// A dictionary: a source, a Unitex .bin, an .osn, or a grammar that writes entries; may be repeated
    #[arg(short = 'd', long = "dict", value_name = "DICT")]
    dictionaries: Vec<PathBuf>,

    /// A dictionary for morphological mode, between $< and $>; may be repeated
    #[arg(long = "morph-dict", value_name = "DICT")]
    morph_dictionaries: Vec<PathBuf>,

    /// Guess the readings of unknown words from their endings, and mark them +Guess
    #[arg(long)]
    guess: bool,

    /// A grammar that writes {S} where a sentence ends [default: the language's, unless the text is tagged]
    #[arg(long, value_name = "GRAMMAR")]
    sentences: Option<PathBuf>,

    /// Do not apply the language's sentence grammar
    #[arg(long, conflicts_with = "sentences")]
    no_sentences: bool,

    /// Rules that remove readings: ELAG's, a list of those (.lst), or plain ones; may be repeated
    #[arg(long, value_name = "RULES")]
    disambiguation: Vec<PathBuf>,

    /// The folder of the graphs that are called as ::name
    #[arg(long, value_name = "DIR")]
    repository: Option<PathBuf>,

    #[command(flatten)]
    notation: NotationArguments,
}

impl ResourceArguments {
    /// The language with the grammars `cascade`, or with its own for `None`.
    pub(super) fn recipe(self, cascade: Option<Vec<Resource>>, tagged: bool) -> Recipe {
        let sentences = match self.sentences {
            Some(grammar) => Sentences::Grammar(grammar.into()),
            None if self.no_sentences => Sentences::Off,
            None => Sentences::OfLanguage,
        };
        Recipe {
            base: self.lang,
            dictionaries: resources(self.dictionaries),
            morph_dictionaries: resources(self.morph_dictionaries),
            sources: self.notation.settings(),
            guesses: self.guess,
            sentences,
            disambiguation: resources(self.disambiguation),
            cascade,
            repository: self.repository,
            tagged,
            ..Recipe::default()
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct CascadeArguments {
    /// Grammars to apply in order: Unitex's .csc, or a .toml with `cascade`
    #[arg(long, value_name = "FILE")]
    cascade: Option<PathBuf>,

    /// A graph, a regular expression or rule text; may be repeated, and each sees the tags of those before it [default: the language's]
    #[arg(short, long = "grammar", value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,
}

impl CascadeArguments {
    /// `None` if no grammar is given.
    pub(super) fn given(self) -> Option<Vec<Resource>> {
        Some(resources(self.cascade.into_iter().chain(self.grammars)))
            .filter(|given| !given.is_empty())
    }
}
