//! Printing texts with accents.

use std::path::{Path, PathBuf};

use osnova_annotate::stream::{Notation, Piece};
use osnova_annotate::{Matcher, Options};
use osnova_grammar::local::Purpose;
use osnova_project::{Location, Resources};
use osnova_prosody::accent::{self, Accented, Accenter, Model, Origin, Token};
use osnova_prosody::duration::{self, Clip, SpokenWord};
use osnova_prosody::{Rules, Word};
use osnova_text::{Diagnostic, Diagnostics, Files, OrReport, Reported, Source, composed};
use serde_json::json;

use super::Run;
use super::prose::{self, Stretches};
use crate::internal::{PROSODY_LANGUAGE, prosody};
use crate::no_effect::no_effect;

/// How texts are accented.
#[derive(Clone, Debug)]
pub struct Accenting {
    /// The language whose dictionaries and rules for clitics serve.
    pub language: Option<PathBuf>,
    /// A model for the words that no dictionary has. Without it, one is learned from the dictionaries.
    pub model: Option<PathBuf>,
    /// More dictionaries of accented forms.
    pub dictionaries: Vec<PathBuf>,
    /// Whether an accent may move to a proclitic.
    pub shifts: bool,
    /// A model of the durations of syllables.
    pub durations: Option<PathBuf>,
    /// How the result is printed.
    pub format: AccentFormat,
}

/// How accented texts are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum AccentFormat {
    /// The text with accents
    Text,
    /// An object for each word, which says where its accent comes from
    Jsonl,
    /// The text in the International Phonetic Alphabet
    Ipa,
    /// The text with = between syllables, and without marks of length
    Syllables,
}

impl Accenting {
    /// Prints the texts with accents.
    pub fn print(&self, run: &Run, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        if self.durations.is_some() && self.format != AccentFormat::Jsonl {
            let error = Diagnostic::error("only JSON Lines has room for durations");
            return Err(diagnostics.fail(error.with_hint("add --format jsonl")));
        }
        let (resources, rules) = self.resources(diagnostics)?;
        let loaded = resources.load(diagnostics);
        loaded.whole?;
        let lexicon = &loaded.lexicon;
        let marks = &rules.settings.marks;
        let shift = match resources.prosody.as_ref().and_then(|prosody| prosody.shift.clone()) {
            Some(file) if self.shifts && self.language.is_some() => {
                let grammar =
                    resources.grammars(lexicon).file(&file, Purpose::Outputs, diagnostics)?;
                Some(Matcher::new(lexicon, grammar, Options::default()))
            }
            _ => None,
        };
        let model = opened(self.model.as_deref(), Model::open).or_report(diagnostics)?;
        let model = model.unwrap_or_else(|| {
            Model::learn(&accent::examples_of_dictionaries(lexicon, marks), &rules)
        });
        let durations =
            opened(self.durations.as_deref(), duration::Model::open).or_report(diagnostics)?;
        let accenter = Accenter { rules: &rules, model: &model, shift: shift.as_ref() };
        let printer = Printer { format: self.format, rules: &rules, durations: durations.as_ref() };

        let mut texts = run.open_prose(diagnostics);
        texts.settings.keeps_records = self.format != AccentFormat::Jsonl;
        texts.settings.notation_of = |extension| match extension {
            "conllu" => Notation::Conllu,
            other => prose::notation_of(other),
        };
        let rewrite = |piece: &Piece, prose: Stretches, messages: &mut Diagnostics| {
            let own = &piece.text[piece.own.clone()];
            let (text, mut tokens) = match piece.notation {
                Notation::Conllu => {
                    accent::read_conllu(&Source::new(&piece.file, own), marks, lexicon, messages)
                }
                _ => (
                    own.to_owned(),
                    accent::tokens_of_text(own, marks, lexicon, &loaded.steps, messages),
                ),
            };
            if piece.notation == Notation::Page {
                tokens.retain(|token| {
                    let stretch =
                        prose.get(prose.partition_point(|stretch| stretch.end < token.span.end));
                    stretch.is_some_and(|stretch| stretch.start <= token.span.start)
                });
            }
            Ok(printer.print(piece, &text, &tokens, &accenter.accent(&tokens, messages)))
        };
        run.print_prose(&texts, rewrite, diagnostics)
    }

    /// With no language, only the rules of the usual one serve, and none of its words.
    fn resources(&self, diagnostics: &mut Diagnostics) -> Result<(Resources, Rules), Reported> {
        let name = self.language.as_deref().unwrap_or(Path::new(PROSODY_LANGUAGE));
        let (mut resources, rules) = prosody::load(name, diagnostics)?;
        if self.language.is_none() {
            resources.dictionaries.clear();
            resources.disambiguation.clear();
            if !self.shifts {
                diagnostics.push(no_effect(
                    "--no-shift",
                    "without --lang, which has the rules of the shift",
                ));
            }
        }
        resources.cascade.clear();
        resources.dictionaries.extend(self.dictionaries.iter().map(Location::on_disk));
        Ok((resources, rules))
    }
}

fn opened<T>(
    path: Option<&Path>,
    open: fn(&Path, &[u8]) -> Result<T, Diagnostic>,
) -> Result<Option<T>, Diagnostic> {
    path.map(|path| open(path, &Files::Disk.bytes(path)?)).transpose()
}

struct Printer<'a> {
    format: AccentFormat,
    rules: &'a Rules,
    durations: Option<&'a duration::Model>,
}

impl Printer<'_> {
    fn print(&self, piece: &Piece, text: &str, tokens: &[Token], all: &[Accented]) -> String {
        let mut out = String::new();
        let mut copied = 0;
        let mut chars = piece.source().chars(&piece.own).0.start as usize;
        let mut durations =
            self.durations.map(|model| durations(model, self.rules, tokens, all).into_iter());
        for (token, Accented { word, origin, alternatives, .. }) in
            tokens.iter().zip(all).filter(|(token, _)| token.is_word())
        {
            let gap = &text[copied..token.span.start];
            let own = &text[token.span.clone()];
            let start = chars + gap.chars().count();
            copied = token.span.end;
            chars = start + own.chars().count();
            let accented = if *origin == Some(Origin::Text) {
                composed(own).into_owned()
            } else {
                word.to_string()
            };
            match self.format {
                AccentFormat::Text => out.extend([&*composed(gap), &accented]),
                AccentFormat::Ipa => out.extend([&*composed(gap), &self.rules.ipa(word)]),
                AccentFormat::Syllables => out.extend([&*composed(gap), &self.rules.divided(word)]),
                AccentFormat::Jsonl => {
                    let mut object = json!({
                        "file": piece.file, "start": start, "end": chars, "text": own,
                        "accented": accented, "source": origin.map(|origin| format!("{origin:?}").to_lowercase()),
                        "alternatives": Vec::from_iter(alternatives.iter().map(Word::to_string)),
                        "syllables": Vec::from_iter(self.rules.syllables(word).iter().map(Word::to_string)),
                        "ipa": self.rules.ipa(word),
                    });
                    if let Some(own) = durations.as_mut().and_then(Iterator::next) {
                        object["durations"] = json!(own);
                    }
                    out += &format!("{object}\n");
                }
            }
        }
        if self.format == AccentFormat::Jsonl { out } else { out + &composed(&text[copied..]) }
    }
}

/// For each word, the milliseconds of its syllables.
fn durations(
    model: &duration::Model,
    rules: &Rules,
    tokens: &[Token],
    all: &[Accented],
) -> Vec<Vec<u32>> {
    let mut clip = Clip::default();
    let mut counts = Vec::new();
    for (token, Accented { word, .. }) in tokens.iter().zip(all) {
        if token.is_word() {
            let spoken = SpokenWord::of_text(word, rules);
            counts.push(spoken.as_ref().map_or(0, SpokenWord::syllable_count));
            clip.words.extend(spoken);
        } else if let Some(last) = clip.words.last_mut() {
            last.punctuation += word.plain().trim();
        }
    }
    let mut predicted =
        model.predict(&clip).into_iter().map(|milliseconds| milliseconds.round() as u32);
    counts.into_iter().map(|count| predicted.by_ref().take(count).collect()).collect()
}
