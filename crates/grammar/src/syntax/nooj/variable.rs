//! Variables: their captures, their values in outputs, and their text read again in the input.

use osnova_lexicon::{GUESS, NON_WORD, PIECE, UNAMBIGUOUS};
use osnova_text::escape;

use super::Kind;
use super::dataflow::{Use, ascii_name};
use super::pieces::{Aspect, Piece, Reference};
use super::translator::{Translated, Translator};
use crate::syntax::Expression;

/// Holds the item whose output reads `$THIS`. No name of the user's ends in `_` like this.
pub(super) const THIS: &str = "this_";

/// Markers that tell how an entry is looked up, and must not pass to a word that is built on it.
const LOOK_UP_MARKERS: [&str; 4] = [NON_WORD, UNAMBIGUOUS, PIECE, GUESS];

/// The two parts into which `INFLECTION` divides the features of an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Features {
    Lexical,
    Inflectional,
}

impl Reference<'_> {
    /// The number and the letter of `$1L` and its like.
    fn of_constraint(&self) -> Option<(usize, char)> {
        let number = self.name.strip_suffix(['L', 'C', 'S', 'F'])?.parse().ok();
        number.filter(|&number| number > 0).zip(self.name.chars().last())
    }

    /// The features that it writes, if it is `$1S`, `$1F`, `$V$ALLS` or `$V$ALLF`.
    pub(super) fn features(&self) -> Option<Features> {
        match (self.of_constraint(), self.aspect) {
            (Some((_, 'S')), _) | (_, Aspect::Property("ALLS")) => Some(Features::Lexical),
            (Some((_, 'F')), _) | (_, Aspect::Property("ALLF")) => Some(Features::Inflectional),
            _ => None,
        }
    }

    /// Whether it is just the text of a capture.
    pub(super) fn is_plain(&self) -> bool {
        self.aspect == Aspect::Text && self.of_constraint().is_none()
    }
}

impl Translator<'_> {
    /// An item that begins with `$`.
    pub(super) fn variable_item(&mut self, text: &str) -> Translated {
        let Some(name) = text.strip_prefix("$(") else {
            let pieces = self.pieces(text, false);
            return match pieces[..] {
                _ if text == "$)" => Ok(self.mark(text)),
                [Piece::Value(_), ..] if pieces.iter().all(|p| matches!(p, Piece::Value(_))) => {
                    self.back_reference(&pieces)
                }
                _ => Err(self.foreign()),
            };
        };
        let name = name.strip_prefix('@').unwrap_or(name);
        if !name.starts_with(char::is_alphabetic) || !name.chars().all(char::is_alphanumeric) {
            let hint = "a name is a letter, then letters and digits: `$(Name`";
            return Err(self.error("the variable has no name that an output could read", hint));
        }
        Ok(self.mark(&format!("$({}", ascii_name(name))))
    }

    /// A back reference: reads any text, and keeps the path on which it equals `value`.
    fn back_reference(&mut self, value: &[Piece<'_>]) -> Translated {
        if value.iter().any(Piece::reads_this) {
            return Err(self.error("`$THIS` stands in the input", "use it in an output"));
        }
        self.has_constraints = true;
        let mut items = Vec::new();
        let wanted = self.variable_holding(value, "wanted_", &mut items)?;
        let unit = if self.kind == Kind::Morphology { "LETTER" } else { "TOKEN" };
        // Testing each unit stops the search before it runs to the end of the text.
        let step = Expression::Sequence(vec![
            self.captured("unit_", self.angle(unit, None)),
            self.writing(format!("$unit_.SUBSTR={wanted}$")),
        ]);
        let steps = Expression::Sequence(vec![step.clone(), Expression::Star(step.into())]);
        items.push(self.captured("again_", steps));
        items.push(self.writing(format!("$again_.EQUAL={wanted}$")));
        Ok(Expression::Sequence(items))
    }

    /// The name of a variable that holds `value`. If none does, `steps` fill the one named `spare`.
    pub(super) fn variable_holding(
        &mut self,
        value: &[Piece<'_>],
        spare: &str,
        steps: &mut Vec<Expression>,
    ) -> Translated<String> {
        if let [Piece::Value(reference)] = value
            && reference.is_plain()
        {
            return Ok(self.read(reference.name));
        }
        let written = value.iter().map(|piece| self.written(piece)).collect::<Result<_, _>>()?;
        let writing = self.writing(written);
        steps.push(self.captured(&format!("|{spare}"), writing));
        Ok(spare.to_owned())
    }

    /// The output that writes `reference`.
    pub(super) fn value(&mut self, reference: &Reference<'_>) -> Translated<String> {
        let (subject, letter) = match reference.of_constraint() {
            Some((number, letter)) => {
                self.pending_uses.push(Use::ReadsEntry(reference.written.to_owned()));
                (format!("_{number}"), Some(letter))
            }
            None => (self.read(reference.name), None),
        };
        let field = match (reference.features(), letter, reference.aspect) {
            (.., Aspect::OtherForm) => {
                return Err(self.error(
                    format!("re-inflection is not supported: `{}`", reference.written),
                    "write the form out; `$V_#` is the lemma, and text may follow it",
                ));
            }
            (Some(features), ..) => return Ok(self.features(&subject, features)),
            (_, Some('C'), _) => ".CODE.GRAM".to_owned(),
            (_, Some(_), _) | (.., Aspect::Lemma) => ".LEMMA".to_owned(),
            (.., Aspect::Property(name)) => format!(".CODE.ATTR={}", self.property(name)?),
            (.., Aspect::Text) => String::new(),
        };
        Ok(format!("${subject}{field}$"))
    }

    fn features(&mut self, subject: &str, features: Features) -> String {
        let mut listed = self.properties.inflectional(self.diagnostics);
        if features == Features::Lexical {
            listed.extend(LOOK_UP_MARKERS.map(str::to_owned));
            return format!("${subject}.CODE.EXCEPT={}$", list(&listed));
        }
        // The features of one character lie in inflection codes, which must stay apart.
        let codes = format!("+:${subject}.CODE.FLEX$");
        match listed.is_empty() {
            true => codes,
            false => format!("${subject}.CODE.ONLY={}${codes}", list(&listed)),
        }
    }

    /// `Nb|s|p`: the name of a property, and its declared values.
    pub(super) fn property(&mut self, name: &str) -> Translated<String> {
        let values = self.properties.values(name, self.diagnostics);
        if values.is_empty() && self.variables.contains(name) {
            return Err(self.error(
                format!("a path to the inner variable `${name}` is not supported"),
                format!("write `${name}` alone, or put `#` before it to join two values"),
            ));
        }
        Ok(list(&[vec![name.to_owned()], values].concat()))
    }

    /// Notes that the variable `name` is read, and gives its name in the translation.
    pub(super) fn read(&mut self, name: &str) -> String {
        match name {
            "THIS" => return THIS.to_owned(),
            "0" if self.kind == Kind::Morphology => self.reads_whole_word = true,
            _ => self.pending_uses.push(Use::ReadsCapture(name.to_owned())),
        }
        ascii_name(name)
    }
}

/// Joins `names` with `|`, leaving out any with a dollar sign, which no output can name.
fn list(names: &[String]) -> String {
    let names: Vec<_> = names.iter().filter(|name| !name.contains('$')).cloned().collect();
    let mut list = String::new();
    escape::push(&mut list, &names.join("|"), &['\\']);
    list
}
