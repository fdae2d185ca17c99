//! Cascades: grammars to apply one after another. Unitex lists them in a `.csc` file.

use std::path::{Path, PathBuf};

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag_no_case, take_till1};
use nom::character::complete::{char, one_of, space1};
use nom::combinator::{all_consuming, opt, value};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use osnova_annotate::Compatibility;
use osnova_text::{Diagnostic, Diagnostics, Fault};

use crate::Location;
use crate::manifest::{Listed, Manifest};

/// One grammar of a cascade, or a file that lists several.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The file of the grammar or list.
    pub location: Location,
    pub(crate) replaces: bool,
    pub(crate) repeats: bool,
    pub(crate) compatibility: Compatibility,
}

impl Stage {
    /// A grammar whose outputs are merged into the text once, a `.csc` or a `.toml`.
    pub fn of(location: Location) -> Self {
        Self { location, replaces: false, repeats: false, compatibility: Compatibility::None }
    }

    /// An item of the `cascade` of the manifest at `manifest`.
    pub(crate) fn listed(listed: Listed, manifest: &Location) -> Self {
        match listed {
            Listed::File(path) => Self::of(manifest.beside(path)),
            Listed::Detailed { grammar, replace, repeat } => {
                Self { replaces: replace, repeats: repeat, ..Self::of(manifest.beside(grammar)) }
            }
        }
    }

    /// The grammars that it stands for. The graphs of a `.csc` are also sought in `folders`.
    pub(crate) fn grammars(
        &self,
        folders: &[&Path],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Self>, Diagnostic> {
        match self.location.extension().as_str() {
            "csc" => read_csc(&self.location, folders, diagnostics),
            "toml" => {
                let stages = Manifest::read(&self.location, diagnostics)?.cascade;
                let stages = Vec::from_iter(
                    stages.into_iter().map(|listed| Self::listed(listed, &self.location)),
                );
                let listed = |stage: &Self| match stage.location.extension().as_str() {
                    "csc" => read_csc(&stage.location, folders, diagnostics),
                    _ => Ok(vec![stage.clone()]),
                };
                Ok(stages.iter().map(listed).collect::<Result<Vec<_>, _>>()?.concat())
            }
            _ => Ok(vec![self.clone()]),
        }
    }
}

fn read_csc(
    list: &Location,
    folders: &[&Path],
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Stage>, Diagnostic> {
    let source = list.files.source(&list.path, diagnostics)?;
    let mut stages = Vec::new();
    for line in source
        .text()
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let fault = match csc_line(line) {
            Ok((_, parsed)) if !parsed.is_enabled => continue,
            Ok((_, parsed)) if parsed.is_generalisation => Fault::new(
                line,
                "generalisation graphs are not supported",
                "disable this line, or end it with 0",
            ),
            Ok((_, CscLine { graph, replaces, repeats, .. })) => {
                match find_graph(list, graph, folders) {
                    Some(location) => {
                        stages.push(Stage {
                            location,
                            replaces,
                            repeats,
                            compatibility: Compatibility::Cassys,
                        });
                        continue;
                    }
                    None => Fault::new(
                        graph,
                        "this graph is missing",
                        "it is sought beside this file, in `Graphs` here or one level up, and in --repository",
                    ),
                }
            }
            Err(_) => Fault::new(
                line,
                "this is not a line of a cascade",
                r#"write `"graph.fst2" Merge Enabled 1 0`"#,
            ),
        };
        diagnostics.push(source.error(fault));
    }
    if source.text().trim().is_empty() {
        return Err(source.error(Fault::new(
            source.text(),
            "the cascade has no graph",
            "list one on each line",
        )));
    }
    Ok(stages)
}

/// One line of a Unitex cascade, such as `"names.fst2" Merge Enabled 1 0`.
struct CscLine<'a> {
    graph: &'a str,
    replaces: bool,
    is_enabled: bool,
    /// `*` in the file: apply the graph until the text stops changing.
    repeats: bool,
    is_generalisation: bool,
}

fn csc_line(line: &str) -> IResult<&str, CscLine<'_>> {
    let name =
        alt((delimited(char('"'), is_not("\""), char('"')), take_till1(char::is_whitespace)));
    let either = |yes, no| {
        preceded(space1, alt((value(true, tag_no_case(yes)), value(false, tag_no_case(no)))))
    };
    let mode = alt((either("replace", "merge"), either("r", "m")));
    let rounds = preceded(space1, one_of("1*"));
    let generalises = preceded(space1, one_of("01@"));
    all_consuming((name, mode, opt(either("enabled", "disabled")), opt(rounds), opt(generalises)))
        .map(|(graph, replaces, enabled, rounds, generalises)| CscLine {
            graph,
            replaces,
            is_enabled: enabled != Some(false),
            repeats: rounds == Some('*'),
            is_generalisation: matches!(generalises, Some('1' | '@')),
        })
        .parse(line)
}

/// A graph's source is preferred to its compiled form. A path from another machine counts from its folder `Graphs` on.
fn find_graph(list: &Location, name: &str, folders: &[&Path]) -> Option<Location> {
    let name = name.replace('\\', "/");
    let relative = name
        .rsplit_once("/Graphs/")
        .map_or(name.as_str(), |(_, rest)| rest)
        .trim_start_matches('/');
    let nearby = ["", "Graphs", "graphs", "../Graphs"].map(|folder| list.beside(folder).path);
    let places = nearby
        .iter()
        .map(PathBuf::as_path)
        .chain(folders.iter().copied())
        .map(|folder| folder.join(relative));
    let with_source = |path: PathBuf| {
        let is_compiled =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("fst2"));
        is_compiled.then(|| path.with_extension("grf")).into_iter().chain([path])
    };
    let path = places
        .chain([PathBuf::from(&name)])
        .flat_map(with_source)
        .find_map(|path| list.files.find(&path))?;
    Some(list.at(path))
}
