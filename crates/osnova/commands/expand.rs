//! `osnova expand`

use clap::{Args, ValueEnum};
use osnova_api::internal::Expansion;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::output::OutputArguments;
use super::vocabulary::VocabularyArguments;

/// List all the forms of a search word
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova expand --lang sr --family --format query Parizu")]
pub(super) struct Arguments {
    /// A word or a name of several words, in any of its forms
    #[arg(value_name = "WORD", required = true)]
    words: Vec<String>,

    /// Take the whole family of its super-lemma, and not only its lemma
    #[arg(long)]
    family: bool,

    /// Write the forms in this script; may be repeated [default: the word's own]
    #[arg(long = "script", value_name = "SCRIPT")]
    scripts: Vec<String>,

    /// How to print the forms
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    vocabulary: VocabularyArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let language = self.vocabulary.load(diagnostics)?;
        let expansion = Expansion { takes_family: self.family, scripts: self.scripts };
        let all = expansion.apply(&language, &self.words, diagnostics)?;
        self.output
            .write(String::from_iter(all.iter().map(|forms| self.format.print(forms))), diagnostics)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// A form on each line
    Text,
    /// For each word a line of quoted forms joined by OR, as Lucene reads it
    Query,
    /// For each word a regular expression, as `grep -E` reads it
    Regex,
}

impl Format {
    fn print(self, forms: &[String]) -> String {
        let escaped = |form: &str, special: &str| -> String {
            form.chars()
                .flat_map(|c| special.contains(c).then_some('\\').into_iter().chain([c]))
                .collect()
        };
        let joined = |each: &dyn Fn(&str) -> String, between| {
            format!("({})\n", Vec::from_iter(forms.iter().map(|form| each(form))).join(between))
        };
        match self {
            Self::Text => forms.iter().flat_map(|form| [form, "\n"]).collect(),
            Self::Query => joined(&|form| format!("\"{}\"", escaped(form, "\\\"")), " OR "),
            Self::Regex => joined(&|form| escaped(form, r"\.^$|?*+()[]{}"), "|"),
        }
    }
}
