//! Finding the events of a phrase: optimal segmentation by dynamic programming.
//!
//! There are no labelled events to learn from. So the contour is cut into straight lines and events, in
//! turn, with the least sum of squared error and a price for each event. The cuts are optimal for events
//! whose top is their highest frame; each top is then refined.
//!
//! # Cost
//!
//! Prefix sums give the error of a line in constant time, and an event has a bounded length. So the search
//! is quadratic in the frames of the phrase. The baseline of straight lines takes that time for each corner.

use super::{Event, STEP};

const EVENT_FRAMES: std::ops::RangeInclusive<usize> = 6..=80;
/// An event must mend an error of a semitone for so many frames.
const PRICE_FRAMES: f64 = 8.0;
const SEMITONE: f64 = 0.06;

/// A contour that begins and ends voiced. Lines and events begin and end on it.
pub(super) struct Phrase {
    /// The pitch of each frame, interpolated where it is unvoiced.
    f0: Vec<f64>,
    is_voiced: Vec<bool>,
    /// Over the voiced frames before each: the sums of 1, t, t², y, ty and y².
    sums: Vec<[f64; 6]>,
}

/// A cell of the dynamic program: the best way to reach a frame.
#[derive(Clone, Copy, Default)]
struct Best {
    cost: f64,
    /// The back-pointer: the frame at which the last segment begins.
    from: usize,
}

impl Phrase {
    pub(super) fn new(contour: &[f64]) -> Self {
        let mut f0 = contour.to_vec();
        let mut sums = vec![[0.0; 6]];
        let mut last = 0;
        for (frame, &y) in contour.iter().enumerate() {
            let t = frame as f64;
            let before = sums[frame];
            let terms = if y > 0.0 { [1.0, t, t * t, y, t * y, y * y] } else { [0.0; 6] };
            sums.push(std::array::from_fn(|index| before[index] + terms[index]));
            if y > 0.0 {
                interpolate(&mut f0[last..=frame], None);
                last = frame;
            }
        }
        Self { f0, is_voiced: contour.iter().map(|&y| y > 0.0).collect(), sums }
    }

    /// The squared error of the straight line between two frames.
    fn line_error(&self, from: usize, to: usize) -> f64 {
        let [n, t, tt, y, ty, yy] =
            std::array::from_fn(|index| self.sums[to][index] - self.sums[from][index]);
        let slope = (self.f0[to] - self.f0[from]) / (to - from).max(1) as f64;
        let base = self.f0[from] - slope * from as f64;
        // The sum of (y - base - slope * t)², multiplied out.
        yy + base * base * n + slope * slope * tt + 2.0 * (base * slope * t - base * y - slope * ty)
    }

    /// The event between two frames that has its top at `peak`, and its squared error.
    fn event(&self, from: usize, to: usize, peak: f64) -> (f64, Event) {
        let first = self.f0[from];
        let last = self.f0[to];
        let amplitude = (2.0 * peak.max(first).max(last) - first - last).max(f64::EPSILON);
        let start = from as f64 * STEP;
        let duration = (to - from) as f64 * STEP;
        let event = Event {
            start,
            f0: first,
            amplitude,
            duration,
            tilt: ((last - first) / amplitude).clamp(-1.0, 1.0),
        };
        let voiced = (from..to).filter(|&frame| self.is_voiced[frame]);
        (voiced.map(|frame| (event.at(frame as f64 * STEP) - self.f0[frame]).powi(2)).sum(), event)
    }

    /// The events of the cheapest segmentation, in order.
    pub(super) fn events(&self) -> Vec<Event> {
        let frames = self.f0.len();
        let price = PRICE_FRAMES * (SEMITONE * self.sums[frames][3] / self.sums[frames][0]).powi(2);
        // The best way to reach each frame with an event that ends there, and with a line that does.
        // A line may have no length, so one event can follow another directly.
        let mut after_event = vec![Best::default()];
        let mut after_line = vec![Best::default()];
        for to in 1..frames {
            let mut best = Best { cost: f64::INFINITY, from: 0 };
            let mut peak = self.f0[to];
            for from in (to.saturating_sub(*EVENT_FRAMES.end())..to).rev() {
                peak = peak.max(self.f0[from]);
                let cost = after_line[from].cost + price;
                if EVENT_FRAMES.contains(&(to - from)) && cost < best.cost {
                    let (error, _) = self.event(from, to, peak);
                    best = least([best, Best { cost: cost + error, from }]);
                }
            }
            after_event.push(best);
            after_line.push(least((0..=to).map(|from| Best {
                cost: after_event[from].cost + self.line_error(from, to),
                from,
            })));
        }
        let mut events = Vec::new();
        let mut to = after_line[frames - 1].from;
        while to > 0 {
            let from = after_event[to].from;
            // The highest frame need not be the best top.
            let peak = self.f0[from..=to].iter().copied().fold(0.0, f64::max);
            let tops = (-40..=20)
                .map(|step| self.event(from, to, peak * (1.0 + f64::from(step) / 1000.0)));
            events.extend(tops.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, event)| event));
            to = after_line[from].from;
        }
        events.reverse();
        events
    }

    /// The contour of `events`, from their parameters and the pitch at the two ends of the phrase.
    pub(super) fn resynthesis(&self, events: &[Event]) -> Vec<f64> {
        let mut contour = vec![self.f0[0]; self.f0.len()];
        let mut end = 0;
        for event in events {
            let from = (event.start / STEP).round() as usize;
            interpolate(&mut contour[end..=from], Some(event.f0));
            end = from + (event.duration / STEP).round() as usize;
            (from..=end).for_each(|frame| contour[frame] = event.at(frame as f64 * STEP));
        }
        interpolate(&mut contour[end..], self.f0.last().copied());
        contour
    }

    /// The best contour of straight lines with so many `corners`.
    pub(super) fn lines(&self, corners: usize) -> Vec<f64> {
        let frames = self.f0.len();
        // `layers[k][to]` is the best way to reach the frame `to` with `k` corners.
        let mut layers = vec![Vec::from_iter(
            (0..frames).map(|to| Best { cost: self.line_error(0, to), from: 0 }),
        )];
        for corner in 0..corners {
            let best = |to| {
                least((0..=to).map(|from| Best {
                    cost: layers[corner][from].cost + self.line_error(from, to),
                    from,
                }))
            };
            layers.push((0..frames).map(best).collect());
        }
        let mut contour = self.f0.clone();
        let mut to = frames - 1;
        for layer in layers.iter().rev() {
            interpolate(&mut contour[layer[to].from..=to], None);
            to = layer[to].from;
        }
        contour
    }
}

fn least(ways: impl IntoIterator<Item = Best>) -> Best {
    ways.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap_or_default()
}

/// Makes `frames` a straight line from the first to `last`, or else to its own last.
pub(super) fn interpolate(frames: &mut [f64], last: Option<f64>) {
    let first = frames[0];
    let steps = frames.len() - 1;
    let rise = last.unwrap_or(frames[steps]) - first;
    frames
        .iter_mut()
        .zip(0..)
        .skip(1)
        .for_each(|(value, step)| *value = first + rise * f64::from(step) / steps as f64);
}
