//! Printing annotated texts.

use osnova_annotate::format::{self, Columns, Dialect};
use osnova_annotate::stream::{self, Notation, Passthrough, Piece};
use osnova_text::{Diagnostics, Reported};

use super::Run;
use crate::internal::{Passes, Recipe};

/// How annotated texts are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum AnnotationFormat {
    /// The text with tags: {Novog Sada,Novi Sad.LOC}
    Text,
    /// An object for each annotation
    Jsonl,
    /// The text with an element around each annotation
    Xml,
    /// XML with TEI's elements: placeName, persName, rs...
    Tei,
    /// XML with MUC's ENAMEX, TIMEX and NUMEX
    Enamex,
    /// A page to read in a browser
    Html,
    /// The XML form of Unitex's cascades
    Csc,
    /// A line for each token, with its label
    Iob2,
    /// CoNLL-U, with the labels as NE in the last column
    Conllu,
}

/// Takes the texts through the cascade, and prints them with their annotations.
pub fn annotate(
    recipe: Recipe,
    run: &Run,
    format: AnnotationFormat,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    use AnnotationFormat as Format;
    let opened = run.open(diagnostics);
    let language = recipe.load_for(&opened, diagnostics)?;
    language.check_cascade(&opened, diagnostics)?;
    // These two formats also show outputs that are no tags.
    if !matches!(format, Format::Text | Format::Csc) {
        language.check_for_tags(diagnostics);
    }
    let texts = language.texts(&opened, Passes::All);
    let mut plainly = |render: fn(&Piece) -> Vec<u8>| {
        run.print(&Passthrough, texts, |piece, ()| render(piece), diagnostics)
    };
    let dialect = match format {
        Format::Text => return plainly(format::annotations_as_text),
        Format::Jsonl => return plainly(format::annotations_as_jsonl),
        Format::Csc => return plainly(format::annotations_as_csc),
        Format::Iob2 | Format::Conllu => {
            let is_conllu = format == Format::Conllu;
            let rows = |piece: &Piece, ()| format::rows(piece, language.lexicon(), is_conllu);
            let mut columns = Columns::new(is_conllu);
            return run.write(diagnostics, |out, diagnostics| {
                let write = |rows| out.write_all(columns.print(rows).as_bytes());
                stream::run(&Passthrough, texts, rows, write, diagnostics)
            });
        }
        Format::Xml => Dialect::Xml,
        Format::Tei => Dialect::Tei,
        Format::Enamex => Dialect::Enamex,
        Format::Html => Dialect::Html,
    };
    // One XML document keeps its own root. Anything else goes into a frame of ours.
    let stands_alone = opened.notations().eq([Notation::Xml]) && dialect != Dialect::Html;
    let [header, footer] = if stands_alone { Default::default() } else { dialect.frame() };
    let render = |piece: &Piece, ()| format::annotations_inline(piece, dialect, stands_alone);
    run.write(diagnostics, |out, diagnostics| {
        out.write_all(header.as_bytes())?;
        let completion =
            stream::run(&Passthrough, texts, render, |bytes| out.write_all(&bytes), diagnostics)?;
        out.write_all(footer.as_bytes()).map(|()| completion)
    })
}
