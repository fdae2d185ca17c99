//! Reading a table of names and their derivatives. A bad row is reported and costs only itself.

use osnova_text::table::{Row, Table};
use osnova_text::{Diagnostics, Fault, OrReport, Reported, Reporter, Source, mixed_scripts};

use super::{Family, ROLES};

const NAME: &str = "toponym";
const EMPTY_IN_QUOTES: &str = "\"\"";
const MAX_WORD_CHARS: usize = 200;

/// The rows of `source`, with the `wanted` roles, or with all that its header names.
pub fn read_families(
    source: &Source,
    wanted: &[String],
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Family>, Reported> {
    let table = Table::with_columns(source, &[NAME]).and_then(|table| {
        let columns = Columns::find(&table.header, wanted).map_err(|message| {
            let roles = ROLES.join(", ");
            Fault::new(
                source.text(),
                message,
                format!("name each column once; the roles are {roles}"),
            )
        })?;
        Ok((columns, table.rows))
    });
    let (columns, rows) = table.map_err(|fault| source.error(fault)).or_report(diagnostics)?;
    let is_remark = |row: &Row<'_>| {
        row.cell(0).starts_with('#') || row.cell(columns.name).eq_ignore_ascii_case(NAME)
    };
    let mut families = Vec::new();
    let all_rows = diagnostics.strictly(|diagnostics| {
        for row in rows.filter(|row| !is_remark(row)) {
            families
                .extend(diagnostics.ok(columns.family(&row).map_err(|fault| source.error(fault))));
        }
    });
    if families.iter().any(|family| family.members().next().is_some()) {
        return Ok(families);
    }
    // Bad rows explain an empty result well enough.
    all_rows?;
    let hint = "write a name and its derivatives in each row below the header";
    let fault = Fault::new(source.text(), "the table has no derivative", hint);
    Err(diagnostics.fail(source.error(fault)))
}

struct Columns {
    name: usize,
    roles: [Option<usize>; ROLES.len()],
    count: usize,
}

impl Columns {
    fn find(header: &[String], wanted: &[String]) -> Result<Self, String> {
        let column = |name: &str| {
            let mut found =
                (0..header.len()).filter(|&at| header[at].replace([' ', '_'], "-") == name);
            match (found.next(), found.next()) {
                (_, Some(_)) => Err(format!("the header has `{name}` twice")),
                (first, None) => Ok(first),
            }
        };
        let required = |name: &str| column(name)?.ok_or(format!("the header has no `{name}`"));
        let mut roles = [None; ROLES.len()];
        for (found, role) in roles.iter_mut().zip(ROLES) {
            if wanted.is_empty() {
                *found = column(role)?;
            } else if wanted.iter().any(|wanted| wanted == role) {
                *found = Some(required(role)?);
            }
        }
        if roles.iter().all(Option::is_none) {
            return Err("the header names no role".to_owned());
        }
        Ok(Self { name: required(NAME)?, roles, count: header.len() })
    }

    fn family<'a>(&self, row: &Row<'a>) -> Result<Family, Fault<'a>> {
        let fault = |text: &str, message: String, hint: &str| {
            let found = row.text.find(text).filter(|_| !text.is_empty());
            Fault::new(found.map_or(row.text, |at| &row.text[at..at + text.len()]), message, hint)
        };
        if row.cells.len() > self.count {
            let hint = "part variants with `|`, and quote a cell that holds the separator";
            return Err(fault("", "the row has more cells than the header".to_owned(), hint));
        }
        let word = |text: &str, forbidden: &[char]| {
            check(text, forbidden).map_err(|(message, hint)| fault(text, message, hint))?;
            Ok(Vec::from_iter(text.split_whitespace()).join(" "))
        };
        let name = row.cell(self.name);
        if name.is_empty() {
            return Err(fault(
                "",
                format!("the row has no {NAME}"),
                "repeat the name in each of its rows",
            ));
        }
        let mut family = Family { name: word(name, &['|', '"', '<', '*'])?, ..Family::default() };
        for (words, column) in family.derivatives.iter_mut().zip(self.roles) {
            let variants = column.map_or("", |column| row.cell(column)).split('|').map(str::trim);
            for variant in variants.filter(|variant| !["", EMPTY_IN_QUOTES].contains(variant)) {
                let variant = word(variant, &[',', ';', '/', '(', '?', '"', '<', '*'])?;
                if !words.contains(&variant) {
                    words.push(variant);
                }
            }
        }
        Ok(family)
    }
}

/// Why `text` is not one name or derivative, with a hint.
fn check(text: &str, forbidden: &[char]) -> Result<(), (String, &'static str)> {
    let is_invisible = |c: char| c.is_control() || matches!(c, '\u{AD}' | '\u{200B}' | '\u{FEFF}');
    if !text.contains(char::is_alphabetic) {
        Err((format!("`{text}` has no letter"), "leave the cell of an unknown derivative empty"))
    } else if let Some(c) = text.chars().find(|&c| forbidden.contains(&c) || is_invisible(c)) {
        let hint = "a cell holds only a name, or derivatives with `|` between them";
        Err((format!("the cell has `{}`", c.escape_debug()), hint))
    } else if text.chars().count() > MAX_WORD_CHARS {
        Err((format!("the cell has over {MAX_WORD_CHARS} characters"), "check the row's quotes"))
    } else {
        mixed_scripts(text).map_or(Ok(()), |fault| Err((fault.message, "retype the word")))
    }
}
