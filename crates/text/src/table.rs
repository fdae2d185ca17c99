//! Tables as spreadsheets save them: with tabs, commas or semicolons, quotes, a title, and a header in any case.

use std::borrow::Cow;

use crate::{Fault, Source, composed};

/// How many rows may stand above the header.
const MAX_TITLE_ROWS: usize = 5;

/// A row that is not empty.
#[derive(Clone, Debug)]
pub struct Row<'a> {
    /// The row as the file has it.
    pub text: &'a str,
    /// The cells, trimmed and with composed accents. There are no empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The cell in `column`, which is empty if the row is shorter.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }
}

/// The rows of a source.
pub struct Table<'a> {
    /// The header's cells in small letters; none if there is no header.
    pub header: Vec<String>,
    /// The rows below the header.
    pub rows: Box<dyn Iterator<Item = Row<'a>> + 'a>,
    source: &'a Source,
}

impl<'a> Table<'a> {
    /// Reads `source`. One of its first rows is the header if `is_header` accepts its cells in small letters.
    pub fn read(source: &'a Source, is_header: impl Fn(&[String]) -> bool) -> Self {
        let (declared, text) = match source.text().split_once('\n') {
            Some((first, rest)) if first.len() == 5 && first.starts_with("sep=") => {
                (first.bytes().last(), rest)
            }
            _ => (None, source.text()),
        };
        let delimiter = declared.unwrap_or_else(|| delimiter(text));
        let names =
            |row: Row<'_>| row.cells.iter().map(|cell| cell.to_lowercase()).collect::<Vec<_>>();
        let found = rows(text, delimiter)
            .take(MAX_TITLE_ROWS)
            .map(names)
            .enumerate()
            .find(|(_, names)| is_header(names));
        let (skipped, header) =
            found.map_or((0, Vec::new()), |(index, header)| (index + 1, header));
        Self { header, rows: Box::new(rows(text, delimiter).skip(skipped)), source }
    }

    /// Reads `source`, whose header must have each of `required`.
    pub fn with_columns(source: &'a Source, required: &[&str]) -> Result<Self, Fault<'a>> {
        let table = Self::read(source, |names| {
            required.iter().all(|wanted| names.iter().any(|name| name == wanted))
        });
        if table.header.is_empty() {
            let message = format!("the table has no header with `{}`", required.join("` and `"));
            return Err(Fault::new(
                table.source.text(),
                message,
                "name the columns in the first row",
            ));
        }
        Ok(table)
    }

    /// The column that has one of `names`.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        self.header.iter().position(|name| names.contains(&name.as_str()))
    }
}

/// The sign that most of the first lines have. A tab wins a tie, since a comma may be a word.
fn delimiter(text: &str) -> u8 {
    let lines =
        |sign: u8| text.lines().take(200).filter(|line| line.as_bytes().contains(&sign)).count();
    [b',', b';', b'\t']
        .into_iter()
        .max_by_key(|&sign| lines(sign) * if sign == b'\t' { 2 } else { 1 })
        .unwrap_or(b'\t')
}

fn rows<'a>(text: &'a str, delimiter: u8) -> impl Iterator<Item = Row<'a>> {
    let all: Box<dyn Iterator<Item = Row<'a>>> = if delimiter == b'\t' {
        // Lexicons have bare quotes as words, so between tabs only a whole quoted cell is one.
        let cell = |cell: &'a str| match cell
            .trim()
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(inside) if !inside.is_empty() => {
                composed(&inside.replace("\"\"", "\"")).into_owned().into()
            }
            _ => composed(cell.trim()),
        };
        Box::new(
            text.lines().map(move |text| Row { text, cells: text.split('\t').map(cell).collect() }),
        )
    } else {
        let reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        Box::new(reader.into_records().map_while(Result::ok).map(move |record| {
            let start = record.position().map_or(0, |position| position.byte() as usize);
            let cells =
                record.iter().map(|cell| composed(without_guard(cell.trim())).into_owned().into());
            Row {
                text: text[start..].trim_start().lines().next().unwrap_or(text),
                cells: cells.collect(),
            }
        }))
    };
    all.filter_map(|mut row| {
        let last_filled = row.cells.iter().rposition(|cell| !cell.is_empty())?;
        row.cells.truncate(last_filled + 1);
        Some(row)
    })
}

/// Whether a spreadsheet would take `cell` for a formula, or it looks like such a cell with its guard.
fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

fn without_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

/// Appends a row of CSV. An apostrophe keeps a spreadsheet from running a cell as a formula.
pub fn push_csv_row<'a>(out: &mut String, cells: impl IntoIterator<Item = &'a str>) {
    for (index, cell) in cells.into_iter().enumerate() {
        let quote = if cell.contains([',', ';', '"', '\t', '\n', '\r']) { "\"" } else { "" };
        out.extend([
            if index > 0 { "," } else { "" },
            quote,
            if needs_guard(cell) { "'" } else { "" },
            &cell.replace('"', "\"\""),
            quote,
        ]);
    }
    out.push('\n');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_the_same_however_it_was_saved() {
        for text in [
            "form\tlemma\n\"a, b\"\t-č\t\n",
            "My words\n\nForm;LEMMA;\r\na, b ; -c\u{30C};\r\n;;\r\n",
            "sep=,\nform,lemma\n\"a, b\",'-č",
        ] {
            let source = Source::new("t", text);
            let table = Table::with_columns(&source, &["form"]).unwrap();
            assert_eq!(table.column(&["lemma"]), Some(1));
            assert_eq!(
                table.rows.map(|row| row.cells).collect::<Vec<_>>(),
                [["a, b", "-č"]],
                "{text}"
            );
        }
    }

    #[test]
    fn a_formula_stays_text_and_comes_back() {
        let cells = ["=1+1", "'=x", "it's", "a\"b,"];
        let mut text = String::new();
        push_csv_row(&mut text, cells);
        assert_eq!(text, "'=1+1,''=x,it's,\"a\"\"b,\"\n");
        assert_eq!(
            Table::read(&Source::new("t", text), |_| false).rows.next().unwrap().cells,
            cells
        );
    }
}
