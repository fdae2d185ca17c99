//! The options that choose a hyphenator.

use std::path::PathBuf;

use clap::Args;
use osnova_api::Resource;
use osnova_api::internal::texts::HyphenationSettings;

#[derive(Debug, Args)]
pub(super) struct RuleArguments {
    /// Hyphenate by a TeX file, a LibreOffice .dic, a script or an .osn, and not by a language
    #[arg(long, value_name = "FILE", conflicts_with = "lang")]
    patterns: Option<PathBuf>,

    /// One of the language's sets of hyphenation rules [default: its first]
    #[arg(long, value_name = "NAME", requires = "lang")]
    rules: Option<String>,

    /// A list of hyphenated words, and of beginnings such as nad=i*, that overrule the rest; may be repeated
    #[arg(long, value_name = "FILE")]
    exceptions: Vec<PathBuf>,

    #[command(flatten)]
    minima: MinimaArguments,
}

impl RuleArguments {
    /// The file of patterns, if one is given, and the other settings.
    pub(super) fn split(self) -> (Option<Resource>, HyphenationSettings) {
        let settings = HyphenationSettings {
            rules: self.rules,
            exceptions: self.exceptions,
            ..self.minima.settings()
        };
        (self.patterns.map(Resource::from), settings)
    }
}

#[derive(Debug, Args)]
pub(super) struct MinimaArguments {
    /// The fewest letters before a break [default: as the rules say, or 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    left: Option<u8>,

    /// The fewest letters after a break [default: as the rules say, or 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    right: Option<u8>,
}

impl MinimaArguments {
    pub(super) fn settings(&self) -> HyphenationSettings {
        HyphenationSettings {
            left: self.left.map(usize::from),
            right: self.right.map(usize::from),
            ..HyphenationSettings::default()
        }
    }
}
