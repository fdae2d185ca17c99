//! `osnova derive`

use std::fmt::Write;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use osnova_api::Derivative;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::words::{self, KnownFamilies};
use serde_json::json;

use super::output::OutputArguments;

/// Print a name's adjective and inhabitants, from the dictionary or predicted
#[derive(Debug, Args)]
#[command(
    group = ArgGroup::new("known").required(true),
    after_help = "Example:\n  osnova derive --lang sr Pariz 'Novi Kneževac'"
)]
pub(super) struct Arguments {
    /// The names [default: the lines of standard input]
    #[arg(value_name = "NAME")]
    names: Vec<String>,

    /// A built-in language or a language folder, whose dictionaries hold the known families
    #[arg(long, value_name = "CODE|DIR", group = "known")]
    lang: Option<PathBuf>,

    /// What `learn derivations` wrote, or any dictionary with +Super and +Role
    #[arg(long, value_name = "FILE", group = "known")]
    model: Option<PathBuf>,

    /// How many derivatives to propose for each role that the dictionary lacks
    #[arg(short = 'n', long, value_name = "N", default_value = "3")]
    count: usize,

    /// How to print the derivatives
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let known = match self.model {
            Some(model) => KnownFamilies::Model(model),
            None => KnownFamilies::Language(self.lang.unwrap_or_default()),
        };
        let mut text = String::new();
        for (name, family) in words::derive(known, &self.names, self.count, diagnostics)? {
            match self.format {
                Format::Text => text += &for_reading(&name, &family),
                Format::Tsv => text.extend(family.iter().map(row)),
                Format::Jsonl => text.extend(family.iter().map(object)),
            }
        }
        self.output.write(text, diagnostics)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// To read: a proposal has its probability, its class, and the known names that suggest it
    Text,
    /// Name, role, derivative, rank and source, with no header
    Tsv,
    /// An object for each derivative
    Jsonl,
}

fn for_reading(name: &str, family: &[Derivative]) -> String {
    let mut text = format!("{name}\n");
    let width = family.iter().map(|member| member.derivative.chars().count()).max().unwrap_or(0);
    for Derivative { role, derivative, rank, source, probability, class, like, .. } in family {
        let role = if *rank == 1 { role } else { "" };
        _ = write!(text, "  {role:<21} {derivative:<width$}  {source}");
        if let (Some(probability), Some(class)) = (probability, class) {
            let percent = 100.0 * f64::from(*probability);
            _ = write!(text, " {percent:>3.0}%  {class}  like {}", like.join(", "));
        }
        text.push('\n');
    }
    text
}

fn row(Derivative { name, role, derivative, rank, source, .. }: &Derivative) -> String {
    format!("{name}\t{role}\t{derivative}\t{rank}\t{source}\n")
}

fn object(member: &Derivative) -> String {
    let Derivative { name, role, derivative, rank, source, .. } = member;
    let source = source.to_string();
    let mut object = json!({"name": name, "role": role, "derivative": derivative, "rank": rank, "source": source});
    if let Some(probability) = member.probability {
        object["probability"] = json!((f64::from(probability) * 1000.0).round() / 1000.0);
        object["class"] = json!(member.class);
        object["like"] = json!(member.like);
    }
    format!("{object}\n")
}
