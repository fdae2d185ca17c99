//! The rises and falls of tracks of pitch, by the Tilt model.

use std::path::PathBuf;

pub use osnova_prosody::tilt::Event;
use osnova_prosody::tilt::{Analysis, STEP, Track, plot, read_tracks, squared_error};
use osnova_text::{Diagnostic, Diagnostics, Files, Reported, Reporter};
use rayon::prelude::*;
use serde_json::json;

/// What is printed of the analysis.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum TiltFormat {
    /// An object for each event
    Jsonl,
    /// The error of the resynthesis, beside that of straight lines with as many parameters
    Errors,
    /// The resynthesis of one track, for Praat
    Pitchtier,
    /// A plot of one track and its resynthesis
    Svg,
}

/// The analysis of the tracks in `paths`, or only of the one named `clip`.
pub fn analyze(
    paths: &[PathBuf],
    clip: Option<&str>,
    format: TiltFormat,
    diagnostics: &mut Diagnostics,
) -> Result<String, Reported> {
    let mut tracks = diagnostics.strictly(|diagnostics| {
        let read = |path: &PathBuf| {
            let tracks =
                Files::Disk.source(path, diagnostics).and_then(|source| read_tracks(&source));
            diagnostics.ok(tracks)
        };
        Vec::from_iter(paths.iter().filter_map(read).flatten())
    })?;
    tracks.retain(|track| clip.is_none_or(|clip| clip == track.name));
    if !tracks.iter().flat_map(|track| &track.f0).any(|&f0| f0 > 0.0) {
        let error = Diagnostic::error("there is no voiced frame");
        return Err(diagnostics.fail(error.with_hint("check the file, and --clip")));
    }
    let analyses = || tracks.par_iter().map(Analysis::of).collect::<Vec<_>>();
    match (format, &tracks[..]) {
        (TiltFormat::Jsonl, _) => Ok(tracks.iter().zip(analyses()).flat_map(events).collect()),
        (TiltFormat::Errors, _) => Ok(errors(&tracks, &analyses())),
        (TiltFormat::Pitchtier, [track]) => Ok(track.pitch_tier(&Analysis::of(track).resynthesis)),
        (TiltFormat::Svg, [track]) => Ok(plot(track, &Analysis::of(track))),
        _ => {
            let error = Diagnostic::error("this format holds only one track");
            Err(diagnostics.fail(error.with_hint("choose one with --clip")))
        }
    }
}

fn events((track, analysis): (&Track, Analysis)) -> impl Iterator<Item = String> {
    analysis.events.into_iter().map(|Event { start, f0, amplitude, duration, tilt }| {
        let [start, f0, amplitude, duration, tilt] = [start, f0, amplitude, duration, tilt].map(|value| (value * 1000.0).round() / 1000.0);
        let object = json!({ "track": track.name, "start": start, "f0": f0, "amplitude": amplitude, "duration": duration, "tilt": tilt });
        format!("{object}\n")
    })
}

/// The table of errors, over the voiced frames of all tracks.
fn errors(tracks: &[Track], analyses: &[Analysis]) -> String {
    let frames = || tracks.iter().flat_map(|track| &track.f0);
    let seconds = frames().count() as f64 * STEP;
    let voiced = frames().filter(|&&f0| f0 > 0.0).count() as f64;
    let row = |name: &str, contour: fn(&Analysis) -> Vec<f64>| {
        let contours: Vec<_> = analyses.par_iter().map(contour).collect();
        let raw = tracks.iter().zip(&contours).map(|(track, own)| squared_error(&track.f0, own));
        let smoothed =
            analyses.iter().zip(&contours).map(|(found, own)| squared_error(&found.smoothed, own));
        format!(
            "{name}\t{:.1}\t{:.1}\n",
            (raw.sum::<f64>() / voiced).sqrt(),
            (smoothed.sum::<f64>() / voiced).sqrt()
        )
    };
    let events = analyses.iter().map(|found| found.events.len()).sum::<usize>();
    format!(
        "events\t{events}\nper second\t{:.2}\n\nRMSE in Hz\tfrom the track\tfrom the smoothed track\n{}{}",
        events as f64 / seconds,
        row("tilt", |found| found.resynthesis.clone()),
        row("straight lines", Analysis::straight_lines)
    )
}
