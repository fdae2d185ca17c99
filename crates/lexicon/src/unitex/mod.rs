//! Unitex's compiled dictionaries, used in place: `.bin` with `.inf`, and `.bin2`.

mod automaton;
mod item;
mod write;

use std::borrow::Cow;
use std::path::Path;

use osnova_text::{Bytes, Diagnostic, Diagnostics, Fault, Files, Severity, Source, Span, escape};
use rustc_hash::FxHashSet;

use crate::{Codes, Entry, MAX_FORM_BYTES, Node};
use automaton::{Arc, Automaton};
pub(crate) use item::{item_for, write_item};
pub use write::write_bin;

pub(crate) struct Unitex {
    automaton: Automaton,
    /// The `.inf` file. A `.bin2` has none: its arcs spell the lines.
    inf: Option<Inf>,
}

/// For each final state, a line of items that give the entries of its forms.
struct Inf {
    source: Source,
    lines: Vec<Span>,
}

impl Unitex {
    pub(crate) fn open(
        files: &Files,
        path: &Path,
        content: Bytes,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let damaged = |message: &str| {
            Diagnostic::error(message).in_file(path.display(), None).with_hint(
                "copy the dictionary again, or compile its source with `osnova dict compile`",
            )
        };
        let unreadable =
            || damaged("this is not a Unitex dictionary, or it is damaged or cut short");
        let mut automaton = Automaton::new(content).ok_or_else(unreadable)?;
        let lines_needed = automaton.check().ok_or_else(unreadable)?;
        if automaton.has_outputs() {
            return Ok(Self { automaton, inf: None });
        }
        let inf_path = path.with_extension("inf");
        let source = files
            .source(&files.find(&inf_path).unwrap_or(inf_path), diagnostics)
            .map_err(|error| {
                error.with_hint("a .bin needs the .inf that was made with it, in the same folder")
            })?;
        let inf = Inf::parse(source)?;
        if lines_needed != inf.lines.len() {
            return Err(damaged("the .inf beside this file does not belong to it"));
        }
        Ok(Self { automaton, inf: Some(inf) })
    }

    pub(crate) fn root(&self) -> Node {
        node(self.automaton.root())
    }

    pub(crate) fn step(&self, from: Node, c: char) -> Option<Node> {
        let step = |address, unit: &u16| self.automaton.target(address, *unit);
        c.encode_utf16(&mut [0; 2]).iter().try_fold(from.address, step).map(node)
    }

    /// Visits each character that leaves `from`. One that is two UTF-16 units takes two arcs.
    pub(crate) fn for_each_step(&self, from: Node, visit: &mut impl FnMut(char, Node)) {
        for arc in self.automaton.arcs(from.address) {
            if let Some(c) = char::from_u32(arc.unit.into()) {
                visit(c, node(arc.target));
                continue;
            }
            for second in self.automaton.arcs(arc.target) {
                let pair = char::decode_utf16([arc.unit, second.unit]).next().and_then(Result::ok);
                visit(pair.unwrap_or(char::REPLACEMENT_CHARACTER), node(second.target));
            }
        }
    }

    pub(crate) fn for_each_entry<'a>(
        &'a self,
        at: Node,
        form: &str,
        visit: &mut impl FnMut(Entry<'a>),
    ) {
        match self.line(at, form) {
            Some(Cow::Borrowed(line)) => items(line).for_each(|i| visit(item::entry(form, i))),
            Some(Cow::Owned(line)) => {
                items(&line).for_each(|i| visit(item::entry(form, i).into_owned()))
            }
            None => {}
        }
    }

    pub(crate) fn ends_form(&self, at: Node) -> bool {
        self.automaton.is_final(at.address)
    }

    pub(crate) fn write_as_uncompress(&self, at: Node, form: &str, out: &mut String) {
        for item in self.line(at, form).iter().flat_map(|line| items(line)) {
            write_item(form, item, out);
            out.push('\n');
        }
    }

    pub(crate) fn for_each_codes(&self, mut visit: impl FnMut(Codes<'_>)) {
        let mut visit_line = |line: &str| items(line).for_each(|i| visit(Codes(item::split(i).1)));
        if let Some(inf) = &self.inf {
            return inf.lines.iter().for_each(|line| visit_line(&inf.source.text()[line.clone()]));
        }
        // Each state is visited once for each text that can be under way there, not once per form.
        let mut seen = FxHashSet::default();
        let mut pending = vec![(self.automaton.root(), Vec::new())];
        while let Some((address, mut line)) = pending.pop() {
            if self.automaton.is_final(address) {
                visit_line(&String::from_utf16_lossy(&std::mem::take(&mut line)));
            }
            if line.len() > MAX_FORM_BYTES {
                continue;
            }
            let is_new = seen.insert((address, line.clone()));
            if is_new {
                let longer =
                    |arc: Arc<'_>| (arc.target, line.iter().copied().chain(arc.output()).collect());
                pending.extend(self.automaton.arcs(address).map(longer));
            }
        }
    }

    fn line(&self, at: Node, form: &str) -> Option<Cow<'_, str>> {
        let index = self.automaton.line_index(at.address)?;
        if let Some(inf) = &self.inf {
            return Some(inf.source.text()[inf.lines.get(index)?.clone()].into());
        }
        // The line is what the arcs have written since the last final state.
        let mut address = self.automaton.root();
        let mut line = Vec::new();
        for unit in form.encode_utf16() {
            if self.automaton.is_final(address) {
                line.clear();
            }
            let arc = self.automaton.arc(address, unit)?;
            line.extend(arc.output());
            address = arc.target;
        }
        Some(String::from_utf16_lossy(&line).into())
    }
}

impl Inf {
    fn parse(source: Source) -> Result<Self, Diagnostic> {
        let error =
            |at, message, hint| source.report(Severity::Error, Fault::new(at, message, hint));
        let mut lines = source.text().lines().filter(|line| !line.trim().is_empty());
        let header = lines.next().unwrap_or(source.text());
        let lines: Vec<&str> = lines.collect();
        if header.trim().parse() != Ok(lines.len()) {
            let message = "this is not the number of lines that follow";
            return Err(error(header, message, "the .inf is damaged or cut short; copy it again"));
        }
        if let Some(item) = lines.iter().flat_map(|line| items(line)).find(|i| i.starts_with("__"))
        {
            let hint = "compile the source with `osnova dict compile`";
            return Err(error(item, "Unitex's Semitic compression is not supported", hint));
        }
        let lines = lines.into_iter().map(|line| source.span_of(line)).collect();
        Ok(Self { source, lines })
    }
}

fn items(line: &str) -> impl Iterator<Item = &str> {
    escape::split(line, b',')
}

fn node(address: usize) -> Node {
    Node { address, ..Node::default() }
}
