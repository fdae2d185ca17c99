//! The elements with which each inline format marks a corpus, a text and an annotation.

use std::borrow::Cow;

use osnova_text::xml::{push_attribute, push_text};

use crate::Annotation;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

const TEI_ELEMENTS: [(&str, &str); 7] = [
    ("PER", "persName"),
    ("LOC", "placeName"),
    ("ORG", "orgName"),
    ("DATE", "date"),
    ("TIME", "time"),
    ("MONEY", "measure"),
    ("PERCENT", "num"),
];

const MUC_TYPES: [(&str, &str); 3] =
    [("PER", "PERSON"), ("LOC", "LOCATION"), ("ORG", "ORGANIZATION")];

const TEI_HEADER: &str = "<TEI xmlns=\"http://www.tei-c.org/ns/1.0\">
<teiHeader><fileDesc>
<titleStmt><title>Annotated text</title></titleStmt>
<publicationStmt><p>Unpublished</p></publicationStmt>
<sourceDesc><p>Each division is one of the texts given to Osnova.</p></sourceDesc>
</fileDesc></teiHeader>
<text><body>
";

const HTML_HEADER: &str = r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>Annotated text</title>
<style>
:root { color-scheme: light dark; }
body { font: 1.05rem/2 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: .9rem; opacity: .6; }
p { white-space: pre-wrap; overflow-wrap: anywhere; }
mark { color: inherit; background: hsl(var(--hue) 80% 55% / .3); border-radius: .3em; padding: .15em .3em; }
mark::after { content: attr(data-type); font-size: .65em; font-weight: 700; margin-left: .5em; }
</style>
</head>
<body>
"#;

/// A format in which elements enclose the annotated text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Osnova's own elements, with every field.
    Xml,
    /// The elements of the Text Encoding Initiative.
    Tei,
    /// The elements of the Message Understanding Conferences (MUC).
    Enamex,
    /// A page to read.
    Html,
}

impl Dialect {
    /// What comes before the first text, and after the last.
    pub fn frame(self) -> [String; 2] {
        let (declaration, header, footer) = match self {
            Self::Xml => (DECLARATION, "<corpus>\n", "</corpus>\n"),
            Self::Tei => (DECLARATION, TEI_HEADER, "</body></text>\n</TEI>\n"),
            Self::Enamex => (DECLARATION, "<DOCS>\n", "</DOCS>\n"),
            Self::Html => ("", HTML_HEADER, "</body>\n</html>\n"),
        };
        [[declaration, header].concat(), footer.to_owned()]
    }

    pub(crate) fn kind_of_tei_element(element: &str) -> Option<&'static str> {
        TEI_ELEMENTS.iter().find(|(_, name)| *name == element).map(|(kind, _)| *kind)
    }

    pub(crate) fn kind_of_muc_type(muc_type: &str) -> &str {
        MUC_TYPES.iter().find(|(_, muc)| *muc == muc_type).map_or(muc_type, |(kind, _)| kind)
    }

    /// Opens the text named `file`.
    pub(super) fn begin_text(self, file: &str, out: &mut String) {
        let (before, after) = match self {
            Self::Xml => ("<text", ">"),
            Self::Tei => ("<div", "><ab>"),
            Self::Enamex => ("<DOC>\n<DOCNO>", "</DOCNO>\n<TEXT>"),
            Self::Html => ("<h2>", "</h2>\n<p>"),
        };
        out.push_str(before);
        match self {
            Self::Xml => push_attribute(out, "file", file),
            Self::Tei => push_attribute(out, "n", file),
            Self::Enamex | Self::Html => self.push_text(file, out),
        }
        out.push_str(after);
    }

    pub(super) fn text_end(self) -> &'static str {
        match self {
            Self::Xml => "</text>\n",
            Self::Tei => "</ab></div>\n",
            Self::Enamex => "</TEXT>\n</DOC>\n",
            Self::Html => "</p>\n",
        }
    }

    pub(super) fn push_text(self, text: &str, out: &mut String) {
        let stand_in = match self {
            Self::Xml | Self::Enamex => ["<char code=\"", "\"/>"],
            Self::Tei => ["<g n=\"", "\"/>"],
            Self::Html => ["<span data-char=\"", "\"></span>"],
        };
        push_text(out, text, stand_in);
    }

    /// The name of the element of an annotation, and its attributes.
    pub(super) fn element(self, annotation: &Annotation<'_>) -> (&'static str, String) {
        let kind = annotation.kind();
        let mut attributes = String::new();
        let mut add = |name, value: Option<Cow<'_, str>>| {
            if let Some(value) = value {
                push_attribute(&mut attributes, name, &value);
            }
        };
        let joined = |codes: Vec<Cow<'_, str>>, separator| {
            (!codes.is_empty()).then(|| codes.join(separator).into())
        };
        let name = match self {
            Self::Xml => {
                add("type", Some(kind));
                add("lemma", annotation.lemma());
                add("super_lemma", annotation.super_lemma());
                add("role", annotation.role());
                add("markers", joined(annotation.markers().collect(), "+"));
                add("inflections", joined(annotation.inflections().collect(), ":"));
                "annotation"
            }
            Self::Tei => {
                let name = tei_name(&kind);
                add(
                    "type",
                    matches!(name, "rs" | "measure" | "num")
                        .then(|| kind.replace(char::is_whitespace, "_").into()),
                );
                add(
                    "key",
                    annotation
                        .super_lemma()
                        .or(annotation.lemma())
                        .filter(|_| name.ends_with("Name") || name == "rs"),
                );
                name
            }
            Self::Enamex => {
                let (name, muc_type) = muc_name(&kind);
                add("TYPE", Some(muc_type.into()));
                name
            }
            Self::Html => {
                let hue = kind.bytes().fold(0, |hue, byte| (hue * 31 + u32::from(byte) * 47) % 360);
                let title = [annotation.lemma(), annotation.super_lemma(), annotation.role()];
                add("data-type", Some(kind));
                add("title", joined(title.into_iter().flatten().collect(), ", "));
                add("style", Some(format!("--hue: {hue}").into()));
                "mark"
            }
        };
        (name, attributes)
    }
}

fn tei_name(kind: &str) -> &'static str {
    TEI_ELEMENTS.iter().find(|(own, _)| *own == kind).map_or("rs", |(_, element)| element)
}

fn muc_name(kind: &str) -> (&'static str, &str) {
    match kind {
        "DATE" | "TIME" => ("TIMEX", kind),
        "MONEY" | "PERCENT" => ("NUMEX", kind),
        _ => {
            ("ENAMEX", MUC_TYPES.iter().find(|(own, _)| *own == kind).map_or(kind, |(_, muc)| muc))
        }
    }
}
