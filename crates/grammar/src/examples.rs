//! The examples that a grammar carries: texts that it must match, and texts that it must not.

use osnova_text::{Site, escape};

use crate::Definitions;
use crate::syntax::{graph, nooj};

/// A text that the author has written down to test a grammar.
#[derive(Clone, Debug)]
pub struct Example {
    /// The text, without escapes.
    pub text: String,
    /// Whether the grammar must not match it.
    pub is_counter: bool,
    /// Where it is written.
    pub site: Site,
}

/// An example as its file has it.
struct RawExample<'a> {
    text: &'a str,
    is_counter: bool,
}

impl Definitions {
    /// The examples in the main graph's or rule's file. Examples in a subgraph's file are left out.
    pub fn examples(&self) -> Vec<Example> {
        let Some(main) = self.all.get(self.main) else { return Vec::new() };
        let source = &main.site.source;
        let is_graph = graph::is_graph(source.text())
            || source.path().extension().is_some_and(|name| name.eq_ignore_ascii_case("grf"));
        let found: Vec<_> = match nooj::contract(source.text()) {
            Some(contract) => contract.lines().filter_map(contract_line).collect(),
            None if is_graph => (graph::comments(source.text()).into_iter())
                .flat_map(|content| escape::split(content, b'+'))
                .filter_map(|line| directive(line.trim_start().trim_start_matches('/')))
                .collect(),
            None => source.text().lines().filter_map(directive).collect(),
        };
        let example = |RawExample { text: written, is_counter }: RawExample<'_>| Example {
            text: match is_graph {
                true => escape::remove(&graph::box_text(written).text).into_owned(),
                false => written.to_owned(),
            },
            is_counter,
            site: main.site_at(&source.span_of(written)),
        };
        found.into_iter().filter(|raw| !raw.text.is_empty()).map(example).collect()
    }
}

/// The example on a line of a NooJ grammar's contract, where `*` marks a counter-example.
fn contract_line(line: &str) -> Option<RawExample<'_>> {
    let line = line.trim();
    if line.starts_with('#') {
        return None;
    }
    Some(match line.strip_prefix('*') {
        Some(text) => RawExample { text: text.trim(), is_counter: true },
        None => RawExample { text: line, is_counter: false },
    })
}

/// The example on a line that begins with `#example` or `#counterexample`.
fn directive(line: &str) -> Option<RawExample<'_>> {
    let (name, text) = line.trim().split_once([' ', '\t'])?;
    // A graph editor may have escaped the sign.
    match name.trim_start_matches('\\') {
        "#example" => Some(RawExample { text: text.trim(), is_counter: false }),
        "#counterexample" => Some(RawExample { text: text.trim(), is_counter: true }),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use osnova_text::{Diagnostics, Files};

    use crate::{Definitions, Origin};

    const FILES: Files = Files::Embedded(&[
        ("g.rules", b"#example a # b\n#examples x\nMain = a ;\n  #counterexample\tb \n#example \n"),
        (
            "g.grf",
            br##"#Unigraph
#
4
":sub+#example on a path" 0 0 1 1
"" 0 0 0
"/#example 1\+1+a remark+#counterexample \"a\" \\\"b" 0 0 0
"#example c\/d" 0 0 0
"##,
        ),
        ("sub.grf", b"#Unigraph\n#\n3\n\"a\" 0 0 1 1\n\"\" 0 0 0\n\"#example sub\" 0 0 0\n"),
        (
            "g.nog",
            b"#OpenNooJ 1.0\nTYPE SYNTAX\nNUMBEROFGRAPHS 1\n#\n#\nMain\n2\n\"a\" 0 0 1 1 \n\
              \"\" 0 0 0 \n# NooJ\n# Enter examples\n#\n\na table \n* a tables\n",
        ),
    ]);

    fn examples(name: &str) -> Vec<String> {
        let origin = Origin { files: &FILES, repository: None, folders: &[] };
        let loaded = Definitions::load(origin, Path::new(name), &mut Diagnostics::default());
        let show = |example: super::Example| {
            let line = example.site.source.place(example.site.span).line.unwrap();
            format!("{line}{}{}", if example.is_counter { '*' } else { ' ' }, example.text)
        };
        loaded.unwrap().examples().into_iter().map(show).collect()
    }

    #[test]
    fn each_notation_carries_examples() {
        assert_eq!(examples("g.rules"), ["1 a # b", "4*b"]);
        assert_eq!(examples("g.grf"), ["6 1+1", r#"6*"a" "b"#, "7 c/d"]);
        assert_eq!(examples("g.nog"), ["14 a table", "15*a tables"]);
    }
}
