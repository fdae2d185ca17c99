//! Reading rows. A bad row is reported and costs only itself.

use std::borrow::Cow;

use osnova_text::table::Table;
use osnova_text::{Diagnostics, Fault, Source, composed, conllu};

use super::{Columns, Triple};
use crate::MAX_FORM_BYTES;

/// The rows of a table. Unless `stated`, its columns are those of its header, or else `usual`.
pub fn read_table<'a>(
    source: &'a Source,
    stated: Option<Columns>,
    usual: Columns,
    diagnostics: &mut Diagnostics,
) -> Vec<Triple<'a>> {
    let table = Table::read(source, |names| Columns::named(names).is_some());
    let Columns(columns) = stated.or(Columns::named(&table.header)).unwrap_or(usual);
    let rows = table.rows.filter(|row| row.cells.len() > 1 || !row.text.starts_with('#'));
    let mut triples = Vec::new();
    for mut row in rows {
        let triple = expanded(row.text).filter(|_| row.cells.len() == 1).unwrap_or_else(|| {
            let [form, lemma, tag] = columns
                .map(|column| row.cells.get_mut(column).map(std::mem::take).unwrap_or_default());
            // MULTEXT-East writes `=` for a lemma that is the form.
            let lemma = if lemma == "=" { form.clone() } else { lemma };
            Triple { form, lemma, tag, line: row.text }
        });
        if is_sound(&triple, source, diagnostics) {
            triples.push(triple);
        }
    }
    triples
}

/// A line of Apertium's lt-expand: `form:lemma<n><pl>`, perhaps with a direction between the two.
fn expanded(line: &str) -> Option<Triple<'_>> {
    let (form, analysis) =
        [":>:", ":<:", ":"].iter().find_map(|sign| line.trim().split_once(sign))?;
    let (lemma, tags) = analysis.strip_suffix('>')?.split_once('<')?;
    Some(Triple {
        form: composed(form),
        lemma: composed(lemma),
        tag: tags.replace("><", ".").into(),
        line,
    })
}

/// The distinct words of a corpus in CoNLL-U, with their UPOS and features as the tag.
pub fn read_conllu<'a>(source: &'a Source, diagnostics: &mut Diagnostics) -> Vec<Triple<'a>> {
    let mut triples = Vec::new();
    let mut reader = conllu::Reader::new(source);
    while let Some(sentence) = reader.next_sentence(diagnostics) {
        for word in sentence {
            let pos = word.upos.unwrap_or("_");
            let tag = match word.features {
                Some(features) => format!("{pos}|{features}").into(),
                None => Cow::Borrowed(pos),
            };
            let lemma = composed(word.lemma.unwrap_or(word.form));
            let triple = Triple { form: composed(word.form), lemma, tag, line: word.line };
            if is_sound(&triple, source, diagnostics) {
                triples.push(triple);
            }
        }
    }
    triples.sort();
    triples.dedup_by(|a, b| (&a.form, &a.lemma, &a.tag) == (&b.form, &b.lemma, &b.tag));
    triples
}

/// Whether each cell of `triple` can go into an entry. The first that cannot is reported.
fn is_sound(triple: &Triple<'_>, source: &Source, diagnostics: &mut Diagnostics) -> bool {
    let cells = [("form", &triple.form), ("lemma", &triple.lemma), ("tag", &triple.tag)];
    let Some((name, cell)) = cells
        .into_iter()
        .find(|(_, cell)| cell.is_empty() || cell.len() > MAX_FORM_BYTES || cell.contains('\n'))
    else {
        return true;
    };
    let message = if cell.is_empty() {
        format!("the row has no {name}")
    } else {
        format!("the {name} has a line end, or over {MAX_FORM_BYTES} bytes")
    };
    diagnostics.push(source.error(Fault::new(triple.line, message, "a row holds a form, a lemma and a tag; check its quotes, and state their order with --columns")));
    false
}
