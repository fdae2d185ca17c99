//! An item with its output: which part goes before the item, which after, and which filters it.
//!
//! NooJ evaluates an output after the whole match, and Osnova when the path passes it. So the
//! output is cut at the first piece that needs the item to have been read: a closing `>`, `$THIS`,
//! or a variable that the item may capture. The pieces keep their order.
//!
//! ```text
//! in front/<PREP>      (in front)/$<$PREP <E>/$>$
//! ```

use osnova_text::{Span, escape};

use super::Kind;
use super::dataflow::ascii_name;
use super::mask::is_category;
use super::pieces::Piece;
use super::translator::{Translated, Translator};
use super::variable::{Features, THIS};
use crate::syntax::{Atom, Expression};

const OPEN: &str = "$<$";

/// How much of the text an item reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Nothing,
    OneWord,
    More,
}

impl Translator<'_> {
    /// Translates `item` and its output `text`.
    pub(super) fn output(&mut self, item: &Expression, text: &str, span: &Span) -> Translated {
        let items = match item.unwrapped() {
            Expression::Union(alternatives) => alternatives.iter().map(|a| a.unwrapped()).collect(),
            item => vec![item],
        };
        let translated: Vec<_> = items.iter().map(|item| self.expression(item)).collect();
        self.span = span.clone();
        self.check_features(text)?;
        let mut pieces = self.pieces(text, self.is_drawn);
        self.check_feature_split(&pieces);
        let ends_in_variable =
            matches!(pieces.last(), Some(Piece::Value(_))) && !text.ends_with('"');
        if !self.is_drawn && ends_in_variable && self.source.text()[span.end..].starts_with('#') {
            let hint = "quote the output if `#` ends the variable; otherwise put a space before it";
            return Err(self.error("a comment begins directly after a variable", hint));
        }
        if self.kind == Kind::Syntax && continues_with_attributes(&pieces) {
            pieces.insert(0, Piece::Text(" ".to_owned()));
        }
        let alternatives = (items.into_iter().zip(translated))
            .map(|(item, translated)| self.place_item(item, translated, pieces.clone()));
        Ok(Expression::Union(alternatives.collect::<Result<_, _>>()?))
    }

    /// Puts `item`, the translation of `original`, among the steps of its output.
    fn place_item(
        &mut self,
        original: &Expression,
        mut item: Expression,
        mut pieces: Vec<Piece<'_>>,
    ) -> Translated {
        let extent = extent(original);
        if self.kind == Kind::Syntax {
            item = self.with_filter(item, extent, &mut pieces)?;
        }
        if pieces.iter().any(Piece::reads_this) {
            if extent == Extent::Nothing {
                let hint = "put the output on the node that reads the word";
                return Err(self.error("`$THIS` stands on an item that reads nothing", hint));
            }
            item = self.captured(THIS, item);
        }
        let may_capture = may_capture(original);
        let waits_for_item = |piece: &Piece<'_>| match piece {
            _ if extent == Extent::Nothing => true,
            Piece::Close => self.kind == Kind::Syntax,
            Piece::Value(_) | Piece::Constraint(_) => may_capture || piece.reads_this(),
            _ => false,
        };
        let split = pieces.iter().position(waits_for_item).unwrap_or(pieces.len());
        let mut steps = self.steps(&pieces[..split])?;
        let last = steps.pop();
        match last {
            // On the item it goes after the space, where the item's text begins.
            Some(Expression::Output(_, text, span)) if self.kind == Kind::Syntax => {
                steps.push(Expression::Output(item.into(), text, span))
            }
            _ => steps.extend(last.into_iter().chain([item])),
        }
        steps.extend(self.steps(&pieces[split..])?);
        Ok(Expression::Sequence(steps))
    }

    /// Takes a complete tag such as `<V+AUX>` out of `pieces`, to keep those readings of the word.
    fn with_filter(
        &mut self,
        item: Expression,
        extent: Extent,
        pieces: &mut Vec<Piece<'_>>,
    ) -> Translated {
        let tag = pieces.windows(3).enumerate().find_map(|(at, window)| match window {
            [Piece::Open, Piece::Text(text), Piece::Close] => Some((at, text.clone())),
            _ => None,
        });
        let Some((at, tag)) = tag else { return Ok(item) };
        let codes = tag.split('+').next().and_then(|head| head.rsplit(',').next());
        let category = codes.and_then(|codes| codes.split('-').next()).unwrap_or_default();
        match extent {
            Extent::OneWord if is_category(category) => {
                pieces.drain(at..at + 3);
                let mask = self.query(&tag).and_then(|query| self.mask_in_output(&query))?;
                let text = format!("$.KEEP={mask}$");
                let span = self.span.clone();
                let mut items = match item {
                    Expression::Sequence(items) => items,
                    item => vec![item],
                };
                let word = items.pop().unwrap_or(Expression::EMPTY);
                items.push(Expression::Output(word.into(), text, span));
                Ok(Expression::Sequence(items))
            }
            Extent::Nothing => {
                self.warn(
                    format!("`<{tag}>` is written as text, since its item reads no word"),
                    r"put it on the word to keep those readings, or write `\<` and `\>`",
                );
                pieces.splice(at..at + 3, [Piece::Text(format!("<{tag}>"))]);
                self.with_filter(item, extent, pieces)
            }
            _ => Ok(item),
        }
    }

    /// An item for each test and each run of other pieces, so that they take effect in their order.
    fn steps(&mut self, pieces: &[Piece<'_>]) -> Translated<Vec<Expression>> {
        let is_test = |piece: &Piece<'_>| matches!(piece, Piece::Constraint(_));
        let mut steps = Vec::new();
        for run in pieces.chunk_by(|one, next| !is_test(one) && !is_test(next)) {
            if let [Piece::Constraint(constraint)] = run {
                self.constraint(constraint, &mut steps)?;
                continue;
            }
            let text: String =
                run.iter().map(|piece| self.written(piece)).collect::<Result<_, _>>()?;
            let opens = self.kind == Kind::Syntax && text.starts_with(OPEN);
            let mut step = self.writing(text);
            if let Expression::Output(item, ..) = &mut step
                && opens
            {
                // The output of a group goes after the space, and so the annotation begins at a
                // token.
                **item = Expression::Union(vec![Expression::EMPTY]);
            }
            steps.push(step);
        }
        Ok(steps)
    }

    /// One piece in the notation of Osnova's outputs.
    pub(super) fn written(&mut self, piece: &Piece<'_>) -> Translated<String> {
        Ok(match piece {
            Piece::Text(text) => {
                let mut escaped = String::new();
                escape::push(&mut escaped, &text.replace('$', "$$"), &['\\', '<']);
                escaped
            }
            Piece::Open => OPEN.to_owned(),
            Piece::Close => "$>$".to_owned(),
            Piece::Value(reference) => self.value(reference)?,
            Piece::Once(name) => format!("$once_{}.ONCE$", ascii_name(name)),
            Piece::Constraint(_) => {
                return Err(self.error("a constraint holds another", "write them side by side"));
            }
        })
    }

    /// Reports the features that would steer NooJ's parser, and have no such effect here.
    fn check_features(&mut self, text: &str) -> Translated<()> {
        for after_sign in text.split(['<', '+']).skip(1) {
            match after_sign.split(|c: char| !c.is_alphanumeric()).next() {
                Some("XREF") => {
                    return Err(self.error(
                        "discontinuous annotations (`XREF`) are not supported",
                        "annotate the whole stretch, or each part by itself",
                    ));
                }
                Some("EXCLUDE") => {
                    return Err(self.error(
                        "`EXCLUDE` is not supported",
                        "narrow the other paths, with `<!...>`, `-feature` or a constraint",
                    ));
                }
                Some("UNAMB") if self.kind == Kind::Syntax => self.warn(
                    "in a syntactic grammar `UNAMB` is a plain marker, and hides no other match",
                    "remove it; of overlapping annotations the leftmost wins, then the longest",
                ),
                _ => {}
            }
        }
        Ok(())
    }

    /// Warns of `$1S` or `$1F` alone with no `INFLECTION`. Together they give all the features even
    /// so.
    fn check_feature_split(&mut self, pieces: &[Piece<'_>]) {
        let has = |wanted| {
            let is_wanted =
                |piece: &_| matches!(piece, Piece::Value(v) if v.features() == Some(wanted));
            pieces.iter().any(is_wanted)
        };
        if has(Features::Lexical) != has(Features::Inflectional)
            && self.properties.inflectional(self.diagnostics).is_empty()
        {
            self.warn(
                "no `INFLECTION` is declared, so only inflection codes count as inflectional",
                "put `INFLECTION = s | p | PR ;` in a `_properties.def` beside the grammar",
            );
        }
    }
}

fn extent(item: &Expression) -> Extent {
    match item {
        Expression::Sequence(items) if items.is_empty() => Extent::Nothing,
        Expression::Atom(Atom::NoSpace, _) => Extent::Nothing,
        Expression::Atom(Atom::Mark(mark), _) if mark.contains(['(', ')']) => Extent::Nothing,
        Expression::Atom(Atom::Angle(text, _), _) => match text.as_str() {
            "E" | "^" | "$" => Extent::Nothing,
            _ => Extent::OneWord,
        },
        Expression::Atom(Atom::Text(text) | Atom::Quoted(text), _)
            if text.chars().all(char::is_alphabetic) =>
        {
            Extent::OneWord
        }
        _ => Extent::More,
    }
}

fn may_capture(item: &Expression) -> bool {
    let mut found = false;
    item.walk(&mut |part| {
        found |= matches!(part, Expression::Call(..) | Expression::Atom(Atom::Mark(_), _))
    });
    found
}

/// Whether the output is `key=value...>`, which would otherwise run into an earlier `<CATEGORY`.
fn continues_with_attributes(pieces: &[Piece<'_>]) -> bool {
    let Some(Piece::Text(text)) = pieces.first() else { return false };
    let is_key = |key: &str| !key.is_empty() && key.chars().all(char::is_alphanumeric);
    let bracket = pieces.iter().find(|piece| matches!(piece, Piece::Open | Piece::Close));
    text.split_once('=').is_some_and(|(key, _)| is_key(key))
        && matches!(bracket, Some(Piece::Close))
}
