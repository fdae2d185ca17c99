//! The lines of DELAS and DELAC: `lemma,GRAPH+marker/comment`, where a compound's words may each have
//! a bracket, as in `carte(carte.N21:fs)`.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while};
use nom::character::complete::{anychar, char};
use nom::combinator::{all_consuming, opt, recognize};
use nom::multi::{many0, many1_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use osnova_text::{Fault, escape};

use crate::Codes;

const SHAPE: &str = "an entry is `lemma,GRAPH+markers`, as in `horse,N4+Anl`";

/// One line, with its escapes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// The word or words, with their brackets.
    pub lemma: &'a str,
    /// The name of the inflection graph.
    pub graph: &'a str,
    /// The part of speech, if it is set apart as in `ADJ(N90)`.
    pub pos: Option<&'a str>,
    /// Whether `$` stands before the graph's name, which asks for root-and-pattern inflection.
    pub is_semitic: bool,
    /// The inflection codes that are kept; all, if there are none.
    pub filter: Vec<&'a str>,
    /// Whether `filter` lists the inflection codes to drop, not those to keep.
    pub is_filter_negative: bool,
    /// The markers, each with its `+`.
    pub markers: &'a str,
    /// What follows `/`.
    pub comment: &'a str,
}

/// Reads one line that is not a comment.
pub fn parse_line(line: &str) -> Result<Line<'_>, Fault<'_>> {
    let shape = |message| Fault::new(line, message, SHAPE);
    let (lemma, rest) =
        escape::split_once(line.trim(), b',').ok_or_else(|| shape("no comma follows the lemma"))?;
    let (codes, comment) = escape::split_once(rest, b'/').unwrap_or((rest, ""));
    let codes = codes.trim();
    let (class, markers) = codes.split_at(escape::find(codes, b"+").unwrap_or(codes.len()));
    if lemma.is_empty() || class.is_empty() {
        return Err(shape(if lemma.is_empty() {
            "the lemma is empty"
        } else {
            "the name of the graph is missing"
        }));
    }
    let last = class.floor_char_boundary(class.len() - 1);
    if let Some(fault) = Codes(&codes[class.find([':', ']']).map_or(0, |_| last)..])
        .fault()
        .filter(|_| !markers.is_empty())
    {
        return Err(fault);
    }
    let name =
        || recognize(many1_count(alt((is_not("()[]!:\\"), recognize((char('\\'), anychar))))));
    let codes = || many0(preceded(char(':'), take_while(|c| c != ':' && c != ']')));
    let filter = alt((
        (opt(char('!')), delimited(char('['), codes(), char(']'))),
        codes().map(|codes| (None, codes)),
    ));
    let parsed: IResult<_, _> = all_consuming((
        recognize(opt(tag("$"))),
        name(),
        opt(delimited(char('('), name(), char(')'))),
        filter,
    ))
    .parse(class);
    let (_, (dollar, first, second, (negation, filter))) = parsed.map_err(|_| {
        Fault::new(
            class,
            "this is not the name of a graph",
            "write `N4`, `ADJ(N4)`, `N4[:s]` or `N4![:p]`",
        )
    })?;
    let graph = second.unwrap_or(first);
    let is_semitic = !dollar.is_empty() || graph.starts_with('$');
    Ok(Line {
        lemma,
        graph: graph.trim_start_matches('$'),
        pos: second.map(|_| first),
        is_semitic,
        filter,
        is_filter_negative: negation.is_some(),
        markers,
        comment,
    })
}

impl Line<'_> {
    /// Whether the filter lets a form with this inflection code through.
    pub fn keeps(&self, code: &str) -> bool {
        self.filter.is_empty() || self.filter.contains(&code) != self.is_filter_negative
    }

    /// The part of speech: the first letters of the graph's name, without the `C` of a compound's graph.
    pub fn part_of_speech(&self, is_compound: bool) -> &str {
        let letters = self
            .graph
            .split(|c: char| c.is_ascii_digit() || c == '_' || c == '-')
            .next()
            .filter(|letters| !letters.is_empty())
            .unwrap_or(self.graph);
        self.pos
            .or(letters.strip_suffix('C').filter(|rest| is_compound && !rest.is_empty()))
            .unwrap_or(letters)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_has_a_graph_a_part_of_speech_and_a_filter() {
        let line = parse_line("big,ADJ(N90)![:s:d]+z1+Hum /a note").unwrap();
        assert_eq!(
            (line.graph, line.part_of_speech(false), line.markers, line.comment),
            ("N90", "ADJ", "+z1+Hum", "a note")
        );
        assert_eq!(["s", "p"].map(|code| line.keeps(code)), [false, true]);
        assert!(
            parse_line("ktb,$V3:p")
                .is_ok_and(|line| line.is_semitic && line.keeps("p") && !line.keeps("s"))
        );
        assert_eq!(parse_line("a b,NC_NN").unwrap().part_of_speech(true), "N");
        assert!(
            ["a", ",N1", "a,", "a,N1+", "a,N1+x+x", "a,N1[:s"]
                .iter()
                .all(|line| parse_line(line).is_err())
        );
    }
}
