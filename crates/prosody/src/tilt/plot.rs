//! A track and its resynthesis, as SVG.

use std::fmt::Write;

use super::{Analysis, STEP, Track};

const PIXELS_PER_SECOND: f64 = 160.0;
const HEIGHT: f64 = 240.0;
const MARGIN: f64 = 56.0;
const GRID_HZ: usize = 50;

/// The track as dots, the resynthesis as a line, and a band for each event.
pub fn plot(track: &Track, Analysis { events, resynthesis, .. }: &Analysis) -> String {
    let highest = track.f0.iter().chain(resynthesis).copied().fold(1.0, f64::max);
    let top = (highest.min(2000.0) as usize + 1).next_multiple_of(GRID_HZ);
    let x = |time: f64| MARGIN + (time - track.start) * PIXELS_PER_SECOND;
    let y = |f0: f64| MARGIN / 2.0 + HEIGHT * (1.0 - f0 / top as f64);
    let end = track.start + track.f0.len() as f64 * STEP;
    let bottom = y(0.0);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{:.0}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <text x=\"{MARGIN}\" y=\"16\" fill=\"#555\">Dots: the track. <tspan fill=\"#c4201d\">Line: Tilt.</tspan></text>\n",
        x(end).max(200.0) + MARGIN / 2.0,
        HEIGHT + MARGIN
    );
    for event in events {
        let left = x(event.start) + 0.5;
        let width = event.duration * PIXELS_PER_SECOND - 1.0;
        _ = writeln!(
            svg,
            "<rect x=\"{left:.1}\" y=\"{}\" width=\"{width:.1}\" height=\"{HEIGHT}\" fill=\"#e9effb\"/>",
            bottom - HEIGHT
        );
    }
    for (hz, level) in (0..=top).step_by(GRID_HZ).map(|hz| (hz, y(hz as f64))) {
        _ = writeln!(
            svg,
            "<path d=\"M{MARGIN} {level:.1}H{:.1}\" stroke=\"#ccc\"/><text x=\"4\" y=\"{:.1}\">{hz} Hz</text>",
            x(end),
            level + 4.0
        );
    }
    for second in track.start.ceil() as i64..=end as i64 {
        _ = writeln!(
            svg,
            "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{second} s</text>",
            x(second as f64),
            bottom + 16.0
        );
    }
    for (contour, is_dotted, style) in [
        (&track.f0, true, "#555\" stroke-width=\"2.5"),
        (resynthesis, false, "#c4201d\" stroke-width=\"1.5"),
    ] {
        svg += "<path d=\"";
        for (frame, &f0) in contour.iter().enumerate().filter(|(_, f0)| **f0 > 0.0) {
            let command =
                if is_dotted || frame == 0 || contour[frame - 1] == 0.0 { 'M' } else { 'L' };
            _ = write!(svg, "{command}{:.1} {:.1}h0", x(track.start + frame as f64 * STEP), y(f0));
        }
        _ = writeln!(svg, "\" fill=\"none\" stroke-linecap=\"round\" stroke=\"{style}\"/>");
    }
    svg + "</svg>\n"
}
