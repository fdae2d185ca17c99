//! Layered graph drawing, a simple form of the method of Sugiyama, Tagawa and Toda (1981).
//!
//! 1. **Cycle removal.** A depth-first search finds the back edges, which the next step ignores.
//! 2. **Longest-path layering.** A box's column is the length of the longest way to it from the
//!    start.
//! 3. **Coordinate assignment.** Column by column, each box goes level with its highest
//!    predecessor, or as little lower as there is room. An arrow that spans columns keeps a lane
//!    free, in place of the method's dummy nodes.
//!
//! # Guarantee
//!
//! No two boxes overlap. Among the boxes that the start reaches, every arrow but a back edge or one
//! out of the end box points to the right. Crossings are not minimised.
//!
//! # Cost
//!
//! Layering is linear in boxes and arrows. Placing sorts each column, and scans the open lanes.

use std::collections::BTreeMap;

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::DfsPostOrder;

use super::Drawing;
use super::face::Face;
use crate::syntax::{END_BOX, START_BOX};

const MARGIN: i32 = 50;
const COLUMN_GAP: i32 = 36;
/// Leaves room for a loop over a box.
const ROW_GAP: i32 = 22;

impl Drawing {
    /// Gives every box a new place: comments at the top, and the paths under them.
    pub fn lay_out(&mut self) {
        let faces = self.faces();
        let columns = self.columns();
        let mut top = MARGIN / 2;
        for (index, drawn) in self.boxes.iter_mut().enumerate() {
            if columns[index].is_none() {
                (drawn.x, drawn.y) = (MARGIN, top + faces[index].half_height());
                top = faces[index].bounds(drawn.x, drawn.y).bottom + ROW_GAP / 2;
            }
        }
        let mut members = BTreeMap::<usize, Vec<usize>>::new();
        for (index, column) in columns.iter().enumerate() {
            if let Some(column) = *column {
                members.entry(column).or_default().push(index);
            }
        }
        self.place(&faces, &columns, members);
        let placed = || (0..faces.len()).filter(|&index| columns[index].is_some());
        let highest = placed().map(|index| self.boxes[index].y - faces[index].half_height()).min();
        for index in placed() {
            self.boxes[index].y += top + ROW_GAP - highest.unwrap_or(0);
        }
    }

    /// The column of each box that the start leads to: the length of the longest way there.
    fn columns(&self) -> Vec<Option<usize>> {
        let mut arrows = DiGraphMap::<usize, ()>::new();
        arrows.add_node(START_BOX);
        for (index, drawn) in self.boxes.iter().enumerate() {
            // The search takes the last arrow first, and cycles should be entered as they are read.
            arrows.extend(drawn.targets.iter().rev().map(|&target| (index, target)));
        }
        let mut search = DfsPostOrder::new(&arrows, START_BOX);
        let postorder: Vec<_> = std::iter::from_fn(|| search.next(&arrows)).collect();
        let mut columns = vec![None; self.boxes.len()];
        let mut min_column = vec![0; self.boxes.len()];
        // Reverse postorder is a topological order of the graph without its back edges. So a box's
        // column is final when its turn comes, and a back edge only meets a box that has had its
        // turn.
        for &index in postorder.iter().rev().filter(|&&index| index != END_BOX) {
            columns[index] = Some(min_column[index]);
            for &target in &self.boxes[index].targets {
                min_column[target] = min_column[target].max(min_column[index] + 1);
            }
        }
        columns[END_BOX] = columns.iter().flatten().max().map(|last| last + 1);
        columns
    }

    /// Assigns coordinates. A box stands level with its highest predecessor, or as little lower as
    /// there is room.
    fn place(
        &mut self,
        faces: &[Face],
        columns: &[Option<usize>],
        members: BTreeMap<usize, Vec<usize>>,
    ) {
        let mut preferred_y = vec![None::<i32>; faces.len()];
        // The heights that long arrows keep free, each with the column where its arrow ends.
        let mut lanes = BTreeMap::<i32, usize>::new();
        let mut x = MARGIN;
        for (column, mut members) in members {
            lanes.retain(|_, end| *end > column);
            members.sort_by_key(|&index| preferred_y[index]);
            // `floor` is the bottom of the last box in this column. Boxes only move down, so none
            // overlap.
            let mut floor = i32::MIN;
            let mut right = x;
            for &index in &members {
                let extent = faces[index].bounds(x, 0);
                let above = ROW_GAP - extent.top;
                let below = extent.bottom + ROW_GAP / 2;
                let mut y = preferred_y[index].unwrap_or(0).max(floor.saturating_add(above));
                while let Some((lane, _)) = lanes.range(y - above + 1..y + below).next_back() {
                    y = lane + above;
                }
                (self.boxes[index].x, self.boxes[index].y) = (x, y);
                floor = y + extent.bottom;
                right = right.max(extent.right);
            }
            let mut max_out_degree = 0;
            for drawn in members.iter().map(|&index| &self.boxes[index]) {
                for &target in &drawn.targets {
                    preferred_y[target] =
                        Some(preferred_y[target].map_or(drawn.y, |y| y.min(drawn.y)));
                }
                let ends = drawn.targets.iter().filter_map(|&target| columns[target]);
                if let Some(end) = ends.max() {
                    lanes.insert(drawn.y, end);
                }
                max_out_degree = max_out_degree.max(drawn.targets.len() as i32);
            }
            x = right + COLUMN_GAP + 4 * max_out_degree.min(15);
        }
    }
}
