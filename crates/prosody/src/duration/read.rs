//! Aligned speech: Praat's TextGrids, or a table of phones with a table of words.

use std::collections::HashMap;

use osnova_text::table::{Row, Table};
use osnova_text::{Diagnostic, Diagnostics, Fault, Source, composed};

use super::{Clip, Sound, SpokenWord};
use crate::Rules;
use crate::praat::{self, Values};

/// What aligners write for a pause.
const PAUSES: [&str; 5] = ["", "sp", "sil", "spn", "<eps>"];

/// The clips of all `sources`. A faulty file or row is reported, and costs only itself.
pub fn read_speech(sources: &[Source], rules: &Rules, diagnostics: &mut Diagnostics) -> Vec<Clip> {
    let (grids, others): (Vec<_>, Vec<_>) =
        sources.iter().partition(|source| Values::is_praat(source));
    let read = |source| {
        (
            source,
            Table::with_columns(source, &["clip", "word_no"]).map_err(|fault| source.error(fault)),
        )
    };
    let tables = others
        .into_iter()
        .map(read)
        .filter_map(|(source, table)| Some((source, Sheet::of(diagnostics.ok(table)?))));
    let (phones, words): (Vec<_>, Vec<_>) =
        tables.partition(|(_, table)| table.column("phone").is_some());
    if let ([], [(source, _), ..]) = (&phones[..], &words[..]) {
        let hint = "name the column `phone`, or give the table of phones too";
        diagnostics.push(source.error(Fault::new(source.text(), "no table has phones", hint)));
    }
    let mut about = HashMap::new();
    for (_, table) in &words {
        for row in 0..table.rows.len() {
            let [clip, word, punctuation, speaker] =
                ["clip", "word_no", "punct", "speaker"].map(|name| cell(table, row, name));
            about.insert((clip, word), (punctuation, speaker));
        }
    }
    let mut clips = Vec::<Clip>::new();
    for (source, table) in &phones {
        let rows = Vec::from_iter(0..table.rows.len());
        for rows in rows.chunk_by(|&a, &b| cell(table, a, "clip") == cell(table, b, "clip")) {
            let name = cell(table, rows[0], "clip");
            let words = rows
                .chunk_by(|&a, &b| cell(table, a, "word_no") == cell(table, b, "word_no"))
                .filter_map(|rows| {
                    let sounds = rows
                        .iter()
                        .filter_map(|&row| diagnostics.ok(sound_of_row(source, table, row, rules)))
                        .flatten();
                    let (punctuation, speaker) = about
                        .get(&(name, cell(table, rows[0], "word_no")))
                        .copied()
                        .unwrap_or_default();
                    let word = SpokenWord::of_sounds(sounds.collect(), rules)?;
                    Some(SpokenWord {
                        punctuation: punctuation.to_owned(),
                        speaker: speaker.to_owned(),
                        ..word
                    })
                });
            clips.push(Clip {
                number: name.parse().unwrap_or(clips.len() + 1),
                words: words.collect(),
            });
        }
    }
    for source in grids {
        let words = diagnostics.ok(words_of_grid(source, rules));
        clips.extend(words.map(|words| Clip { number: clips.len() + 1, words }));
    }
    clips
}

struct Sheet<'a> {
    header: Vec<String>,
    rows: Vec<Row<'a>>,
}

impl<'a> Sheet<'a> {
    fn of(table: Table<'a>) -> Self {
        Self { header: table.header, rows: table.rows.collect() }
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|own| own == name)
    }
}

/// The cell of `row` in the column `name`. It is empty if there is no such column, or if it has `_`.
fn cell<'a>(table: &'a Sheet<'_>, row: usize, name: &str) -> &'a str {
    table
        .column(name)
        .map(|column| table.rows[row].cell(column))
        .filter(|cell| *cell != "_")
        .unwrap_or_default()
}

/// The sound of a phone, or `None` for a pause. Kaldi adds a phone's place in its word, as in `a_B`.
fn sound(phone: &str, stress: &str, milliseconds: f64, rules: &Rules) -> Option<Sound> {
    let phone = composed(phone);
    let phone = phone.trim().split('_').next().filter(|phone| !PAUSES.contains(phone))?;
    let letters = rules.settings.phones.get(phone).cloned().unwrap_or_else(|| phone.to_lowercase());
    Some(Sound { letters, accent: stress.trim().to_owned(), milliseconds: milliseconds as f32 })
}

fn sound_of_row(
    source: &Source,
    table: &Sheet<'_>,
    row: usize,
    rules: &Rules,
) -> Result<Option<Sound>, Diagnostic> {
    let [start, end] = ["start_ms", "end_ms"]
        .map(|name| cell(table, row, name).replace(',', ".").parse::<f64>().ok());
    let length =
        end.zip(start).map(|(end, start)| end - start).filter(|length| (0.0..1e6).contains(length));
    let fault = || {
        Fault::new(
            table.rows[row].text,
            "this phone has no duration",
            "`start_ms` and `end_ms` are numbers, in that order",
        )
    };
    Ok(sound(
        cell(table, row, "phone"),
        cell(table, row, "stress"),
        length.ok_or_else(|| source.error(fault()))?,
        rules,
    ))
}

fn words_of_grid(source: &Source, rules: &Rules) -> Result<Vec<SpokenWord>, Diagnostic> {
    let tiers = praat::tiers(source)?;
    let tier = |name: &str| {
        tiers
            .iter()
            .find(|tier| tier.name.to_lowercase().contains(name))
            .map(|tier| &tier.intervals)
    };
    let (words, phones) = tier("word").zip(tier("phon")).ok_or_else(|| {
        let error = Diagnostic::error("the TextGrid lacks a tier of words or one of phones")
            .in_file(source.path().display(), None);
        error.with_hint("their names must have `word` and `phon` in them")
    })?;
    let spoken = words.iter().filter_map(|interval| {
        let label = &interval.label;
        let inside = phones.iter().filter(|phone| interval.holds(phone));
        let sounds = inside.filter_map(|phone| {
            let stress = tier("stress").into_iter().flatten().find(|stress| phone.holds(stress));
            let milliseconds = 1000.0 * (phone.end - phone.start);
            sound(&phone.label, stress.map_or("", |stress| &stress.label), milliseconds, rules)
        });
        let word = SpokenWord::of_sounds(sounds.collect(), rules)?;
        Some(SpokenWord {
            punctuation: label[label.trim_end_matches(|c: char| !c.is_alphanumeric()).len()..]
                .to_owned(),
            ..word
        })
    });
    Ok(spoken.collect())
}
