//! Edge routing: the course of an arrow between two boxes, as an SVG path.
//!
//! A forward arrow is one cubic Bézier curve. If that would cross a box, or if the arrow leads
//! back, it runs along a *lane*: the nearest height at which no box is in the way. This is a
//! heuristic: the bends at its ends may still touch a box, and arrows do not avoid one another.
//!
//! Finding a lane tests the top and bottom of each box against all others, so it is at worst
//! quadratic.

use super::face::Bounds;

/// How far an arrow keeps from the boxes that it passes.
const CLEARANCE: i32 = 9;
/// How far a backward arrow swings out at its ends.
pub(super) const SWING: i32 = 20;
/// The width of the bend into or out of a level stretch.
const BEND: i32 = 34;

pub(super) type Point = (i32, i32);

/// The course of one arrow.
pub(super) struct Route {
    /// The `d` attribute of an SVG path.
    pub(super) path: String,
    /// The height of its level stretch, or of its start if it has none.
    pub(super) lane: i32,
}

/// Routes an arrow between two points. `ends` are the two boxes that it joins, and `others` the
/// rest.
pub(super) fn route(from: Point, to: Point, ends: [Bounds; 2], others: &[Bounds]) -> Route {
    let (x1, y1) = from;
    let (x2, y2) = to;
    if x2 + CLEARANCE < x1 {
        let between = ends[0].bottom.min(ends[1].bottom).midpoint(ends[0].top.max(ends[1].top));
        let height = if (y1 - y2).abs() > 4 * CLEARANCE { between } else { y1.min(y2) - CLEARANCE };
        let obstacles = others.iter().chain(&ends).copied();
        let lane = free_lane(obstacles, x2, x1, &[height]);
        let out = x1 + SWING;
        let back = x2 - SWING;
        let path = format!(
            "M{x1} {y1}C{out} {y1} {out} {lane} {x1} {lane}H{x2}C{back} {lane} {back} {y2} {x2} {y2}"
        );
        return Route { path, lane };
    }
    let left = x1 + BEND;
    let right = x2 - BEND;
    if left >= right || !others.iter().any(|bounds| is_crossed(bounds, from, to)) {
        return Route { path: format!("M{x1} {y1}{}", bend(from, to)), lane: y1 };
    }
    let lane = free_lane(others.iter().copied(), x1 + BEND / 2, x2 - BEND / 2, &[y1, y2]);
    let into = bend(from, (left, lane));
    let out_of = bend((right, lane), to);
    Route { path: format!("M{x1} {y1}{into}H{right}{out_of}"), lane }
}

/// A curve that is level at both ends.
fn bend((x1, y1): Point, (x2, y2): Point) -> String {
    let middle = x1.midpoint(x2);
    format!("C{middle} {y1} {middle} {y2} {x2} {y2}")
}

/// Whether the curve of [`bend`] runs through `bounds`, judged by points sampled along it.
fn is_crossed(bounds: &Bounds, (x1, y1): Point, (x2, y2): Point) -> bool {
    const STEPS: i32 = 64;
    let is_near = bounds.left < x2 && x1 < bounds.right;
    is_near
        && (1..STEPS).any(|step| {
            let t = f64::from(step) / f64::from(STEPS);
            let x = x1 + (f64::from(x2 - x1) * (1.5 * t * (1.0 - t) + t.powi(3))) as i32;
            let y = y1 + (f64::from(y2 - y1) * t * t * (3.0 - 2.0 * t)) as i32;
            (bounds.left..bounds.right).contains(&x) && (bounds.top..bounds.bottom).contains(&y)
        })
}

/// The height nearest to one of `preferred` at which nothing stands between `left` and `right`.
fn free_lane(
    obstacles: impl Iterator<Item = Bounds>,
    left: i32,
    right: i32,
    preferred: &[i32],
) -> i32 {
    let blocked: Vec<_> = obstacles
        .filter(|bounds| bounds.left < right && left < bounds.right)
        .map(|bounds| (bounds.top - CLEARANCE, bounds.bottom + CLEARANCE))
        .collect();
    // The nearest free height is either a preferred one or the edge of a blocked band.
    let edges = blocked.iter().flat_map(|&(top, bottom)| [top, bottom]);
    let mut lanes: Vec<_> = preferred.iter().copied().chain(edges).collect();
    lanes.sort_by_key(|lane| preferred.iter().map(|height| (lane - height).abs()).min());
    let is_free = |lane: &i32| blocked.iter().all(|(top, bottom)| lane <= top || bottom <= lane);
    lanes.into_iter().find(is_free).unwrap_or(preferred[0])
}
