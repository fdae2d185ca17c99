//! A compiled dictionary, ours or Unitex's, as a graph that is walked character by character.
//!
//! Both formats are deterministic acyclic automata over the forms. The caller takes the steps itself,
//! so it can try several cases of a letter, or go on into a multi-word entry, without starting again.
//! A look-up costs one step for each character, however many forms there are.

use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;

use osnova_text::{Bytes, Diagnostic, Diagnostics, Files, container};
use rustc_hash::FxHashSet;

use crate::osn::Osn;
use crate::unitex::{self, Unitex};
use crate::{Codes, Entry, MAX_FORM_BYTES, delaf};

/// A compiled dictionary, read in place.
pub struct Dictionary {
    store: Store,
    labels: OnceLock<FxHashSet<String>>,
}

enum Store {
    Osn(Osn),
    Unitex(Unitex),
}

/// The point that some beginning of a form leads to, in the dictionary that gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Node {
    pub(crate) address: usize,
    /// For an `.osn`: the shard of the index in which `address` lies.
    pub(crate) shard: u32,
    /// For an `.osn`: the sum of the outputs on the way here.
    pub(crate) output: u32,
}

impl Dictionary {
    /// Whether the file at `path`, with this content, is compiled rather than a source.
    pub fn is_compiled(path: &Path, content: &[u8]) -> bool {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        container::is_compiled(content) || ["osn", "bin", "bin2"].iter().any(|e| extension == *e)
    }

    /// Opens an `.osn`, a `.bin2`, or a `.bin` with the `.inf` beside it.
    pub fn open(
        files: &Files,
        path: &Path,
        content: Bytes,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        if container::is_compiled(&content) || path.extension().is_some_and(|e| e == "osn") {
            let osn = Osn::open(content).map_err(|error| error.in_file(path.display(), None))?;
            Ok(Self::new(Store::Osn(osn)))
        } else {
            Ok(Self::new(Store::Unitex(Unitex::open(files, path, content, diagnostics)?)))
        }
    }

    /// Opens what [`compile`](crate::compile) made.
    pub fn from_compiled(file: Vec<u8>) -> Result<Self, Diagnostic> {
        Ok(Self::new(Store::Osn(Osn::open(Bytes::Owned(file))?)))
    }

    /// The bytes of the `.osn` file; `None` for one of Unitex's dictionaries.
    pub fn as_osn(&self) -> Option<&[u8]> {
        if let Store::Osn(osn) = &self.store { Some(&osn.file) } else { None }
    }

    fn new(store: Store) -> Self {
        Self { store, labels: OnceLock::new() }
    }

    /// Where every form begins.
    pub fn root(&self) -> Node {
        match &self.store {
            Store::Osn(_) => Osn::ROOT,
            Store::Unitex(unitex) => unitex.root(),
        }
    }

    /// Where `c` leads from `node`, if some form goes on with it.
    pub fn step(&self, node: Node, c: char) -> Option<Node> {
        match &self.store {
            Store::Osn(osn) => osn.step(node, c),
            Store::Unitex(unitex) => unitex.step(node, c),
        }
    }

    /// Visits every character with which a form goes on from `node`.
    pub fn for_each_step(&self, node: Node, visit: &mut impl FnMut(char, Node)) {
        match &self.store {
            Store::Osn(osn) => osn.for_each_step(node, visit),
            Store::Unitex(unitex) => unitex.for_each_step(node, visit),
        }
    }

    /// Whether a form ends at `node`.
    pub fn ends_form(&self, node: Node) -> bool {
        match &self.store {
            Store::Osn(osn) => osn.ends_form(node),
            Store::Unitex(unitex) => unitex.ends_form(node),
        }
    }

    /// Visits the entries of `form`, the text that led to `node`. There are none if it only begins a form.
    pub fn for_each_entry<'a>(&'a self, node: Node, form: &str, mut visit: impl FnMut(Entry<'a>)) {
        match &self.store {
            Store::Osn(osn) => osn.for_each_entry(node, form, visit),
            Store::Unitex(unitex) => unitex.for_each_entry(node, form, &mut visit),
        }
    }

    /// Whether some entry has `label` as its part of speech or as a marker. Super-lemmas do not count.
    pub fn has_label(&self, label: &str) -> bool {
        let collect = || {
            let mut labels = FxHashSet::default();
            let mut add = |codes: Codes<'_>| {
                for label in codes.labels() {
                    if !labels.contains(label.as_ref()) {
                        labels.insert(label.into_owned());
                    }
                }
            };
            match &self.store {
                Store::Osn(osn) => osn.for_each_codes(&mut add),
                Store::Unitex(unitex) => unitex.for_each_codes(&mut add),
            }
            labels
        };
        self.labels.get_or_init(collect).contains(label)
    }

    /// Every form in the order of its characters, with its node.
    pub fn forms(&self) -> impl Iterator<Item = io::Result<(String, Node)>> {
        /// An arc that the depth-first walk has yet to take.
        struct Step {
            /// The length of the form before the arc.
            length: usize,
            /// `None` on the way into the root.
            label: Option<char>,
            target: Node,
        }
        let mut form = String::new();
        let mut pending = vec![Step { length: 0, label: None, target: self.root() }];
        std::iter::from_fn(move || {
            loop {
                let Step { length, label, target: node } = pending.pop()?;
                form.truncate(length);
                form.extend(label);
                // Only a cycle, which a sound file lacks, should lead this far.
                if form.len() > MAX_FORM_BYTES {
                    pending.clear();
                    return Some(Err(io::Error::new(
                        io::ErrorKind::InvalidData,
                        "the dictionary is damaged: it holds an endless form",
                    )));
                }
                let first = pending.len();
                self.for_each_step(node, &mut |c, target| {
                    pending.push(Step { length: form.len(), label: Some(c), target })
                });
                pending[first..].sort_by_key(|step| std::cmp::Reverse(step.label));
                if self.ends_form(node) {
                    return Some(Ok((form.clone(), node)));
                }
            }
        })
    }

    /// The entries of `form`, the text that led to `node`.
    pub fn entries(&self, node: Node, form: &str) -> Vec<Entry<'_>> {
        let mut entries = Vec::new();
        self.for_each_entry(node, form, |entry| entries.push(entry));
        entries
    }

    /// Visits every entry of every form, until `visit` fails.
    pub fn for_all_entries(
        &self,
        mut visit: impl FnMut(Entry<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.walk(|node, form| self.entries(node, form).into_iter().try_for_each(&mut visit))
    }

    /// Writes every entry as a DELAF line. With `as_unitex`, the escapes are those of Unitex's
    /// Uncompress, and some lines may not read back the same.
    pub fn dump(&self, as_unitex: bool, out: &mut impl Write) -> io::Result<()> {
        let mut lines = String::new();
        self.walk(|node, form| {
            lines.clear();
            self.write_lines(node, form, as_unitex, &mut lines);
            out.write_all(lines.as_bytes())
        })
    }

    fn walk(&self, mut visit: impl FnMut(Node, &str) -> io::Result<()>) -> io::Result<()> {
        self.forms().try_for_each(|found| found.and_then(|(form, node)| visit(node, &form)))
    }

    fn write_lines(&self, node: Node, form: &str, as_unitex: bool, out: &mut String) {
        match &self.store {
            Store::Unitex(unitex) if as_unitex => unitex.write_as_uncompress(node, form, out),
            _ => self.for_each_entry(node, form, |entry| {
                if as_unitex {
                    unitex::write_item(form, &unitex::item_for(&entry), out);
                } else {
                    delaf::write_entry(&entry, out);
                }
                out.push('\n');
            }),
        }
    }
}
