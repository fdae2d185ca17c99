//! Reading the tables of cases and their expected files.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;
use std::fs;
use std::path::Path;

pub use crate::support::read;
use crate::support::shared;

/// One row, by the names of its columns.
pub type Case = HashMap<String, String>;

pub fn table(path: &str) -> Vec<Case> {
    let text = fs::read_to_string(shared(path)).unwrap();
    let mut rows = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<_> = rows.next().unwrap().collect();
    rows.map(|row| header.iter().cloned().zip(row).collect()).collect()
}

/// The full path of a file that a Unitex case names.
pub fn unitex(path: &str) -> String {
    shared(&format!("unitex/{path}")).to_str().unwrap().to_owned()
}

/// Compares long lists, and shows only how they differ.
#[track_caller]
pub fn assert_same<T: Ord + Debug>(name: &str, ours: &[T], expected: &[T]) {
    let only_in = |these: &[T], those: &[T]| {
        let those: BTreeSet<_> = those.iter().collect();
        format!(
            "{:#?}",
            these.iter().filter(|item| !those.contains(item)).take(5).collect::<Vec<_>>()
        )
    };
    assert!(
        ours == expected,
        "{name}: {} against {} expected\nextra: {}\nmissing: {}",
        ours.len(),
        expected.len(),
        only_in(ours, expected),
        only_in(expected, ours)
    );
}

/// Whether `graph` is one of CasEN's that no cascade uses, and that call graphs which were not shipped.
pub fn lacks_subgraphs(graph: &impl AsRef<Path>) -> bool {
    let names = ["amountDivers.grf", "timeAnneePeriode.grf", "timePrepAnnee.grf", "toolAdHoc.grf"];
    names.iter().any(|name| graph.as_ref().ends_with(name))
}
