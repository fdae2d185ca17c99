//! The Tilt model of intonation (Taylor 2000): rises and falls, with straight lines between them.
//!
//! An [`Event`] has one amplitude and one duration. Its *tilt* says how both are divided between the rise and
//! the fall, each of which is two arcs of parabolas:
//!
//! ```text
//! tilt 1:  /      tilt 0:  /\      tilt -1:  \
//! ```

mod fit;
mod plot;
mod track;

use std::ops::Range;

pub use plot::plot;
pub use track::{Track, read_tracks};

/// The time from one frame of a track to the next, in seconds.
pub const STEP: f64 = 0.01;

/// A rise and then a fall. Either may be missing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// When the event begins, in seconds.
    pub start: f64,
    /// The pitch at the start, in Hz.
    pub f0: f64,
    /// The height of the rise plus that of the fall, in Hz.
    pub amplitude: f64,
    /// How long the event lasts, in seconds.
    pub duration: f64,
    /// From 1 for a rise alone to -1 for a fall alone.
    pub tilt: f64,
}

const PARAMETERS_OF_EVENT: usize = 5;

impl Event {
    /// The event of a rise and a fall, each an amplitude and a duration.
    pub fn of(start: f64, f0: f64, rise: (f64, f64), fall: (f64, f64)) -> Self {
        let amplitude = rise.0 + fall.0;
        let duration = rise.1 + fall.1;
        let tilt = (rise.0 - fall.0) / (2.0 * amplitude) + (rise.1 - fall.1) / (2.0 * duration);
        Self { start, f0, amplitude, duration, tilt }
    }

    /// The pitch at `time`, which lies within the event.
    #[inline]
    pub fn at(&self, time: f64) -> f64 {
        let curve = |part: f64| {
            if part < 0.5 { 2.0 * part * part } else { 1.0 - 2.0 * (1.0 - part) * (1.0 - part) }
        };
        let part = (time - self.start) / self.duration;
        let rise = (1.0 + self.tilt) / 2.0;
        let height = match part < rise || rise == 1.0 {
            true => rise * curve(part / rise),
            false => rise - (1.0 - rise) * curve((part - rise) / (1.0 - rise)),
        };
        self.f0 + self.amplitude * height
    }
}

/// What is found in a track.
#[derive(Default)]
pub struct Analysis {
    /// The events, in order of time.
    pub events: Vec<Event>,
    /// The track without its octave errors and spikes.
    pub smoothed: Vec<f64>,
    /// The contour of the events. It has 0 where the track is unvoiced.
    pub resynthesis: Vec<f64>,
    /// The frames of each phrase, and how many events it has.
    phrases: Vec<(Range<usize>, usize)>,
}

impl Analysis {
    /// Fits each stretch between long pauses by itself.
    pub fn of(track: &Track) -> Self {
        let smoothed = track.smoothed();
        let frames = track.f0.len();
        let mut all = Self { resynthesis: vec![0.0; frames], ..Self::default() };
        for span in track.phrases() {
            let phrase = fit::Phrase::new(&smoothed[span.clone()]);
            let events = phrase.events();
            all.resynthesis[span.clone()].copy_from_slice(&phrase.resynthesis(&events));
            all.phrases.push((span.clone(), events.len()));
            let offset = track.start + span.start as f64 * STEP;
            all.events.extend(
                events.into_iter().map(|event| Event { start: offset + event.start, ..event }),
            );
        }
        silence_like(&smoothed, &mut all.resynthesis);
        Self { smoothed, ..all }
    }

    /// The best straight lines that have as many parameters as the events.
    pub fn straight_lines(&self) -> Vec<f64> {
        let mut lines = vec![0.0; self.smoothed.len()];
        for (span, events) in &self.phrases {
            // A corner has a time and a pitch.
            let corners = (PARAMETERS_OF_EVENT * events).div_ceil(2);
            let phrase = fit::Phrase::new(&self.smoothed[span.clone()]);
            lines[span.clone()].copy_from_slice(&phrase.lines(corners));
        }
        silence_like(&self.smoothed, &mut lines);
        lines
    }
}

/// Sets `contour` to 0 where `track` is unvoiced.
fn silence_like(track: &[f64], contour: &mut [f64]) {
    for (value, &pitch) in contour.iter_mut().zip(track) {
        if pitch == 0.0 {
            *value = 0.0;
        }
    }
}

/// The sum of the squared differences of two contours.
pub fn squared_error(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}
