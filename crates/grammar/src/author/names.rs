//! Names that serve for rules and for files on any system.

use osnova_text::composed;
use rustc_hash::FxHashSet;

/// Leaves room for a number and an extension in the 255 bytes of a file's name.
const MAX_CHARACTERS: usize = 56;

/// The names given so far. No two differ only in case.
#[derive(Default)]
pub(super) struct Names(FxHashSet<String>);

impl Names {
    /// Takes `name`, and tells whether it was still free.
    pub(super) fn reserve(&mut self, name: &str) -> bool {
        self.0.insert(composed(name).to_uppercase().to_lowercase())
    }

    /// A free name that is as close to `wish` as may be.
    pub(super) fn fresh(&mut self, wish: &str) -> String {
        let safe = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = composed(wish).chars().take(MAX_CHARACTERS).map(safe).collect();
        let mut name = stem.clone();
        let mut number = 1;
        loop {
            let is_reserved = !name.is_empty() && !is_windows_device(&name) && self.reserve(&name);
            if is_reserved {
                return name;
            }
            number += 1;
            name = format!("{stem}_{number}");
        }
    }
}

fn is_windows_device(name: &str) -> bool {
    matches!(
        name.to_ascii_uppercase().as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    )
}
