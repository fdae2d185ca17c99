//! Tracks of pitch: reading, smoothing and writing them.

use std::fmt::Write;
use std::ops::Range;

use osnova_text::table::Table;
use osnova_text::{Diagnostic, Fault, Source};

use super::STEP;
use super::fit::interpolate;
use crate::praat::Values;

/// A longer unvoiced stretch ends a phrase.
const PAUSE_FRAMES: usize = 30;
/// Fitting takes time in the square of a phrase's length, so a longer one is cut.
const MAX_PHRASE_FRAMES: usize = 1000;
const MAX_SECONDS: f64 = 36_000.0;
/// A frame that is so many times above or below those around it is off by an octave.
const OCTAVE_ERROR: f64 = 1.7;
const AROUND_FRAMES: usize = 25;

/// The pitch of a recording.
pub struct Track {
    /// The name of the track's clip, or of its file.
    pub name: String,
    /// The time of its first frame, in seconds.
    pub start: f64,
    /// The pitch of each frame in Hz, or 0 where it is unvoiced.
    pub f0: Vec<f64>,
}

/// The tracks of a PitchTier, of a table with the columns `time` and `f0`, or of one with `clip` and a list in `f0_hz`.
pub fn read_tracks(source: &Source) -> Result<Vec<Track>, Diagnostic> {
    if Values::is_praat(source) {
        let mut values = Values::of(source, "PitchTier")?;
        values.span()?;
        return Ok(vec![Track::of_points(source, values.list(Values::span)?)?]);
    }
    let number = |text: &str, row| {
        let number =
            text.replace(',', ".").parse().ok().filter(|number: &f64| (0.0..1e6).contains(number));
        let fault = || {
            Fault::new(
                row,
                format!("`{text:.20}` is no time or pitch"),
                "write 0 for an unvoiced frame",
            )
        };
        number.or((text == "--undefined--").then_some(0.0)).ok_or_else(|| source.error(fault()))
    };
    let lists = Table::with_columns(source, &["clip", "f0_hz"]);
    let table = lists
        .or_else(|_| Table::with_columns(source, &["time", "f0"]))
        .map_err(|fault| source.error(fault))?;
    let names: [&[&str]; 3] = [&["time"], &["f0", "f0_hz"], &["clip"]];
    let [time, f0, clip] = names.map(|names| table.column(names).unwrap_or_default());
    if table.column(&["time"]).is_some() {
        let points = table
            .rows
            .map(|row| Ok((number(row.cell(time), row.text)?, number(row.cell(f0), row.text)?)));
        return Ok(vec![Track::of_points(source, points.collect::<Result<_, _>>()?)?]);
    }
    let tracks = table.rows.map(|row| {
        let f0 = row
            .cell(f0)
            .split_whitespace()
            .map(|text| number(text, row.text))
            .collect::<Result<_, _>>()?;
        Ok(Track { name: row.cell(clip).to_owned(), start: 0.0, f0 })
    });
    tracks.collect()
}

impl Track {
    /// Resamples `points`, each a time and a pitch. A gap of over one and a half times the usual one is unvoiced.
    fn of_points(source: &Source, mut points: Vec<(f64, f64)>) -> Result<Self, Diagnostic> {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let usual = median(points.windows(2).map(|pair| pair[1].0 - pair[0].0).collect());
        points.retain(|(_, f0)| *f0 > 0.0);
        let (Some(&(start, _)), Some(&(end, _))) = (points.first(), points.last()) else {
            return Ok(Self {
                name: source.path().display().to_string(),
                start: 0.0,
                f0: Vec::new(),
            });
        };
        if end - start > MAX_SECONDS {
            let error = Diagnostic::limit("the track is over ten hours long")
                .with_hint("times are in seconds");
            return Err(error.in_file(source.path().display(), None));
        }
        let frame = |time: f64| ((time - start) / STEP).round() as usize;
        let mut f0 = vec![0.0; frame(end) + 1];
        points.iter().for_each(|&(time, value)| f0[frame(time)] = value);
        for pair in points.windows(2).filter(|pair| pair[1].0 - pair[0].0 <= 1.5 * usual) {
            interpolate(&mut f0[frame(pair[0].0)..=frame(pair[1].0)], None);
        }
        Ok(Self { name: source.path().display().to_string(), start, f0 })
    }

    /// The pitch with octave errors undone, and then through a median filter of three frames.
    pub(super) fn smoothed(&self) -> Vec<f64> {
        let voiced_near = |contour: &[f64], frame: usize, reach: usize| {
            let near = &contour[frame.saturating_sub(reach)..contour.len().min(frame + reach + 1)];
            Vec::from_iter(near.iter().copied().filter(|&value| value > 0.0))
        };
        let mended = Vec::from_iter(self.f0.iter().enumerate().map(|(frame, &own)| {
            match own / median(voiced_near(&self.f0, frame, AROUND_FRAMES)) {
                ratio if ratio > OCTAVE_ERROR => own / 2.0,
                ratio if ratio < 1.0 / OCTAVE_ERROR => own * 2.0,
                _ => own,
            }
        }));
        let smooth = |(frame, &own): (usize, &f64)| {
            Some(voiced_near(&mended, frame, 1)).filter(|near| near.len() == 3).map_or(own, median)
        };
        mended.iter().enumerate().map(smooth).collect()
    }

    /// The stretches between pauses. Each begins and ends with a voiced frame.
    pub(super) fn phrases(&self) -> Vec<Range<usize>> {
        let mut phrases = Vec::<Range<usize>>::new();
        for frame in (0..self.f0.len()).filter(|&frame| self.f0[frame] > 0.0) {
            match phrases.last_mut() {
                Some(last)
                    if frame - last.end < PAUSE_FRAMES
                        && frame - last.start < MAX_PHRASE_FRAMES =>
                {
                    last.end = frame + 1
                }
                _ => phrases.push(frame..frame + 1),
            }
        }
        phrases
    }

    /// `contour`, which has this track's frames, as Praat's PitchTier.
    pub fn pitch_tier(&self, contour: &[f64]) -> String {
        let points = Vec::from_iter(contour.iter().zip(0..).filter(|(value, _)| **value > 0.0));
        let mut text = format!(
            "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\nxmin = 0\nxmax = {:.3}\npoints: size = {}\n",
            self.start + contour.len() as f64 * STEP,
            points.len()
        );
        for ((value, frame), number) in points.into_iter().zip(1..) {
            _ = writeln!(
                text,
                "points [{number}]:\n    number = {:.3}\n    value = {value:.2}",
                self.start + f64::from(frame) * STEP
            );
        }
        text
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(1.0)
}
