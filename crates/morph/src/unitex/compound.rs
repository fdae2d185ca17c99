//! Inflection graphs for compounds, with unification variables (Savary 2009).
//!
//! A variable takes each value of its category in turn, and must keep that value along the path.
//! That is how one path states agreement:
//!
//! ```text
//! <$1:Nb=$n> <$2> <$3:Nb=$n> / <Nb=$n>      cousin germain (s), cousins germains (p)
//! ```
//!
//! The search backtracks over the values of the variables and over the forms that have them. Its cost is
//! the product of these choices along a path.

use osnova_grammar::{Atom, Definitions, Lowering, Network};
use osnova_text::{Diagnostic, Diagnostics, Site, composed};

use super::morphology::{Features, Morphology};
use crate::paradigm::{self, Step};

/// One box, or its output.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Text(String),
    /// `<$2>` or `<$2:Nb=$n>`, with the number from zero.
    Unit(usize, Vec<Equation>),
    /// `<Nb=$n>`: features of the whole.
    Features(Vec<Equation>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    category: usize,
    value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Value {
    Fixed(usize),
    /// `=$n`: any value, the same at each use.
    Variable(String),
    /// `==$g`: the value that the unit has in the entry.
    Inherited(String),
}

/// A token of a compound.
pub(super) struct Unit {
    pub(super) text: String,
    /// How the unit inflects, if a bracket says so.
    pub(super) inflection: Option<Inflection>,
}

/// How a unit inflects.
pub(super) struct Inflection {
    /// The unit's features as it stands in the lemma.
    pub(super) own: Features,
    /// All its forms, each with its features.
    pub(super) forms: Vec<(String, Features)>,
}

pub(super) fn paths(
    definitions: &Definitions,
    morphology: &Morphology,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Vec<Item>>, Diagnostic> {
    let network = Network::compile(definitions, &Units(morphology), diagnostics);
    paradigm::paths(&network, network.main, |steps| {
        let items = steps.iter().filter_map(|step| match *step {
            Step::Leaf(item) => Some(item.clone()),
            Step::Output(text) => features(text, morphology).ok().map(Item::Features),
            Step::Enter | Step::Leave => None,
        });
        items.collect()
    })
}

/// The forms of one entry along one path.
pub(super) struct Inflector<'a> {
    pub(super) morphology: &'a Morphology,
    pub(super) units: &'a [Unit],
    /// Gets each form with its inflection code.
    pub(super) visit: &'a mut dyn FnMut(&str, &str),
}

/// A path under way.
#[derive(Clone, Default)]
pub(super) struct Partial<'a> {
    form: String,
    /// A variable is here at most once, and its value never changes.
    bindings: Vec<Binding<'a>>,
    /// The categories and values written so far.
    written: Assignments,
}

/// A variable with the value that it has on this path.
#[derive(Clone, Copy)]
struct Binding<'a> {
    variable: &'a str,
    category: usize,
    value: Option<usize>,
}

impl<'a> Inflector<'a> {
    /// Visits each form that `items`, the rest of a path, can make of `partial`.
    pub(super) fn run(&mut self, items: &'a [Item], mut partial: Partial<'a>) {
        let Some((item, rest)) = items.split_first() else {
            let code: String = partial
                .written
                .iter()
                .filter_map(|&(category, value)| self.morphology.letter(category, value?))
                .collect();
            return (self.visit)(&partial.form, &code);
        };
        let units = self.units;
        match item {
            Item::Text(text) => partial.form += text,
            Item::Unit(number, equations) if equations.is_empty() => {
                partial.form += &units[*number].text
            }
            Item::Unit(number, equations) => {
                let Some(Inflection { own, forms }) = &units[*number].inflection else { return };
                for (partial, values) in self.solutions(equations, own, partial) {
                    let mut wanted = own.clone();
                    values.into_iter().for_each(|(category, value)| wanted[category] = value);
                    for (form, _) in forms.iter().filter(|(_, features)| *features == wanted) {
                        self.run(
                            rest,
                            Partial { form: partial.form.clone() + form, ..partial.clone() },
                        );
                    }
                }
                return;
            }
            Item::Features(equations) => {
                for (mut partial, values) in self.solutions(equations, &[], partial) {
                    partial
                        .written
                        .retain(|(category, _)| values.iter().all(|(other, _)| other != category));
                    // As in Unitex, a later output is printed before an earlier one.
                    partial.written.splice(0..0, values);
                    self.run(rest, partial);
                }
                return;
            }
        }
        self.run(rest, partial);
    }

    /// Each way to give the equations values that agree with the variables so far.
    fn solutions(
        &self,
        equations: &'a [Equation],
        own: &[Option<usize>],
        partial: Partial<'a>,
    ) -> Vec<(Partial<'a>, Assignments)> {
        let mut solutions = vec![(partial, Vec::new())];
        for &Equation { category, ref value } in equations {
            let present = |value| self.morphology.present(category, value);
            let (variable, values) = match value {
                Value::Fixed(value) => (None, vec![present(*value)]),
                Value::Variable(name) => (
                    Some(name),
                    (0..self.morphology.categories[category].len()).map(present).collect(),
                ),
                Value::Inherited(name) => (Some(name), vec![own.get(category).copied().flatten()]),
            };
            let unify = |(partial, assigned): &(Partial<'a>, Assignments), value: Option<usize>| {
                let bound = partial
                    .bindings
                    .iter()
                    .find(|bound| Some(bound.variable) == variable.map(String::as_str));
                if bound.is_some_and(|bound| bound.category != category || bound.value != value) {
                    return None;
                }
                let mut partial = partial.clone();
                if let (Some(variable), None) = (variable, bound) {
                    partial.bindings.push(Binding { variable, category, value });
                }
                Some((partial, [&assigned[..], &[(category, value)]].concat()))
            };
            solutions = solutions
                .iter()
                .flat_map(|solution| values.iter().filter_map(|&value| unify(solution, value)))
                .collect();
        }
        solutions
    }
}

/// Categories with their values.
type Assignments = Vec<(usize, Option<usize>)>;

struct Units<'a>(&'a Morphology);

const HINT: &str = "write `<$1:Nb=p;Gen=$g>` in a box, and `<Nb=p;Gen=$g>` under it, with the names of Morphology.txt";

impl Lowering for Units<'_> {
    type Leaf = Item;
    type Output = String;

    fn leaves(&self, atom: &Atom, site: &Site, diagnostics: &mut Diagnostics) -> Vec<Item> {
        let item = match atom {
            Atom::Angle(name, _) if name == "E" => return Vec::new(),
            Atom::Angle(text, _) => {
                let (number, listed) = text.split_once(':').unwrap_or((text, ""));
                let number = number
                    .trim()
                    .strip_prefix('$')
                    .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
                number
                    .ok_or_else(|| "this is not a unit of a compound".to_owned())
                    .and_then(|number| Ok(Item::Unit(number, equations(listed, self.0)?)))
            }
            Atom::Text(text) | Atom::Quoted(text) | Atom::Brace(text) | Atom::Mark(text) => {
                Ok(Item::Text(composed(text).into_owned()))
            }
            Atom::NoSpace => Ok(Item::Text("#".to_owned())),
            Atom::Colon => Ok(Item::Text(":".to_owned())),
        };
        Vec::from_iter(diagnostics.ok(item.map_err(|message| site.error(message, HINT))))
    }

    fn output(&self, text: &str, site: &Site, diagnostics: &mut Diagnostics) -> Option<String> {
        diagnostics
            .ok(features(text, self.0).map_err(|message| site.error(message, HINT)))
            .map(|_| text.to_owned())
    }

    fn before_group(&self) -> Option<Item> {
        None
    }
}

fn features(output: &str, morphology: &Morphology) -> Result<Vec<Equation>, String> {
    let inside = output.trim().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    equations(inside.ok_or("this output is not a list of features in angle brackets")?, morphology)
}

fn equations(text: &str, morphology: &Morphology) -> Result<Vec<Equation>, String> {
    let equation = |text: &str| {
        let (name, value) = text
            .split_once('=')
            .map(|(name, value)| (name.trim(), value.trim()))
            .ok_or_else(|| format!("`{text}` is not an equation"))?;
        let category = morphology
            .categories
            .get_index_of(name)
            .ok_or_else(|| format!("`{name}` is not a category"))?;
        let value = match (value.strip_prefix('=').map(str::trim), value) {
            (Some(variable), _) if is_variable(variable) => Value::Inherited(variable.to_owned()),
            (None, variable) if is_variable(variable) => Value::Variable(variable.to_owned()),
            _ => Value::Fixed(
                morphology
                    .value(name, value)
                    .ok_or_else(|| format!("`{value}` is not a value of `{name}`"))?
                    .1,
            ),
        };
        Ok(Equation { category, value })
    };
    text.split(';').map(str::trim).filter(|text| !text.is_empty()).map(equation).collect()
}

fn is_variable(text: &str) -> bool {
    text.strip_prefix('$').is_some_and(|name| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    })
}
