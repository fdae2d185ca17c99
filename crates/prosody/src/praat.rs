//! Praat's text files. The long and the short form are the same numbers and strings, with and without labels.

use osnova_text::{Diagnostic, Fault, Source};

/// The values of a file, one after another.
pub(crate) struct Values<'a> {
    source: &'a Source,
    rest: &'a str,
}

/// One layer of annotation in a TextGrid.
pub(crate) struct Tier {
    pub(crate) name: String,
    pub(crate) intervals: Vec<Interval>,
}

/// A labelled stretch of time, in seconds.
pub(crate) struct Interval {
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) label: String,
}

impl Interval {
    /// Whether the middle of `other` lies in this interval. The borders of two tiers need not agree.
    pub(crate) fn holds(&self, other: &Self) -> bool {
        (self.start..self.end).contains(&other.start.midpoint(other.end))
    }
}

impl<'a> Values<'a> {
    pub(crate) fn is_praat(source: &Source) -> bool {
        source.text().trim_start().starts_with("File type")
    }

    /// The values after the header, which must name `class`.
    pub(crate) fn of(source: &'a Source, class: &str) -> Result<Self, Diagnostic> {
        let mut values = Self { source, rest: source.text() };
        let found = values.text().and_then(|_| values.text())?;
        if found != class {
            let error = Diagnostic::error(format!("the file is a {found}, and not a {class}"));
            return Err(error
                .with_hint("save the right object as a text file")
                .in_file(source.path().display(), None));
        }
        Ok(values)
    }

    /// The next number or string, past any labels. It is empty at the end of the file.
    fn next(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            let length = match self.rest.strip_prefix('"') {
                // Inside a string, a quote is doubled.
                Some(_) => {
                    let mut is_open = false;
                    let ends = |c: char| {
                        is_open ^= c == '"';
                        !is_open && c != '"'
                    };
                    self.rest.find(ends)
                }
                None => self.rest.find(char::is_whitespace),
            };
            let (item, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
            self.rest = rest;
            if item.is_empty()
                || item.starts_with(|c: char| c.is_ascii_digit() || "\"-".contains(c))
            {
                return item;
            }
        }
    }

    fn fault(&self, item: &'a str, wanted: &str) -> Diagnostic {
        self.source.error(Fault::new(
            item,
            format!("{wanted} should come here"),
            "the file is damaged or cut short",
        ))
    }

    pub(crate) fn number(&mut self) -> Result<f64, Diagnostic> {
        let item = self.next();
        item.parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| self.fault(item, "a number"))
    }

    fn text(&mut self) -> Result<String, Diagnostic> {
        let item = self.next();
        let inner = item.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inner.map(|inner| inner.replace("\"\"", "\"")).ok_or_else(|| self.fault(item, "a string"))
    }

    /// A count, and so many of what `read` takes.
    pub(crate) fn list<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        (0..self.number()? as usize).map(|_| read(self)).collect()
    }

    pub(crate) fn span(&mut self) -> Result<(f64, f64), Diagnostic> {
        Ok((self.number()?, self.number()?))
    }
}

/// The tiers of a TextGrid. A point is an interval of no length.
pub(crate) fn tiers(source: &Source) -> Result<Vec<Tier>, Diagnostic> {
    let mut values = Values::of(source, "TextGrid")?;
    values.span()?;
    values.list(|values| {
        let class = values.text()?;
        let name = values.text()?;
        values.span()?;
        let intervals = values.list(|values| {
            let start = values.number()?;
            let end = if class == "IntervalTier" { values.number()? } else { start };
            Ok(Interval { start, end, label: values.text()? })
        })?;
        Ok(Tier { name, intervals })
    })
}
