//! `osnova dict stats`

use std::fmt::Write;

use clap::Args;
use osnova_api::internal::dictionaries::Statistics;
use osnova_api::internal::output::write_bytes;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::DictionaryArguments;

/// Count a dictionary's entries, forms and lemmas, and the uses of each code and character
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict stats words.osn")]
pub(in crate::commands) struct Arguments {
    #[command(flatten)]
    dictionary: DictionaryArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let task = self.dictionary.task();
        let counts = task.statistics(diagnostics)?;
        let Statistics { entries, forms, compounds, lemmas, .. } = counts;
        let mut text = format!(
            "entries: {entries}\nforms: {forms}\nmulti-word forms: {compounds}\nlemmas: {lemmas}\n"
        );
        let tables = [
            ("part of speech", counts.parts_of_speech),
            ("marker", counts.markers),
            ("inflection", counts.inflections),
        ];
        for (title, table) in tables {
            for (name, count) in table {
                _ = writeln!(text, "{title} {name}: {count}");
            }
        }
        for (c, count) in counts.characters {
            _ = writeln!(text, "character {c:?} U+{:04X}: {count}", u32::from(c));
        }
        write_bytes(task.output.as_deref(), text, diagnostics)
    }
}
