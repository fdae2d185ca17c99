//! The options that say how dictionary sources are read.

use std::path::PathBuf;

use clap::Args;
use osnova_api::Resource;
use osnova_api::internal::text::Encoding;
use osnova_api::internal::{DictionaryKind, SourceSettings};

use super::progress;

/// What any command that takes a dictionary needs to know about its source.
#[derive(Debug, Args)]
pub(super) struct NotationArguments {
    /// A Unitex alphabet file [default: the letters and cases of Unicode]
    #[arg(long, value_name = "FILE")]
    alphabet: Option<PathBuf>,

    /// A folder of inflection graphs, or a file of rules; may be repeated [default: beside the source, or ../Inflection]
    #[arg(long, value_name = "PATH")]
    paradigms: Vec<PathBuf>,

    /// The notation of the dictionary sources [default: that of most of their lines]
    #[arg(long)]
    kind: Option<DictionaryKind>,

    /// Let the parts of a NooJ compound inflect without agreeing
    #[arg(long)]
    no_agreement: bool,
}

impl NotationArguments {
    pub(super) fn settings(self) -> SourceSettings {
        SourceSettings {
            alphabet: self.alphabet.map(Resource::from),
            paradigms: resources(self.paradigms),
            kind: self.kind,
            encoding: None,
            lacks_agreement: self.no_agreement,
            progress: Some(progress::show),
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct SourceArguments {
    #[command(flatten)]
    notation: NotationArguments,

    /// The encoding of the sources, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl SourceArguments {
    pub(super) fn settings(self) -> SourceSettings {
        SourceSettings { encoding: self.encoding, ..self.notation.settings() }
    }
}

pub(super) fn resources(paths: impl IntoIterator<Item = PathBuf>) -> Vec<Resource> {
    paths.into_iter().map(Resource::from).collect()
}
