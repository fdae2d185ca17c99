//! Lists of words.

use osnova_fsm::{
    Label, Limit, Relation, Sigma, Symbol, SymbolTable, TooLarge, Transducer, Weight,
};
use osnova_text::wire::{push_number, take_number};
use osnova_text::{Fault, Source};

use crate::Compiler;
use crate::compiler::Step;

/// Words of labels, packed at about two bytes a label so that millions fit.
#[derive(Default)]
pub(crate) struct WordList {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl WordList {
    /// Inputs that stand for no symbol. Such a label keeps its output, and it alone may have a weight.
    pub(crate) const MARKS: [Symbol; 2] = [Symbol(u32::MAX), Symbol(u32::MAX - 1)];

    /// Adds a label to the word in progress.
    #[inline]
    pub(crate) fn push(&mut self, label: Label) {
        // The marks wrap round to the smallest numbers.
        push_number(&mut self.bytes, label.input.0.wrapping_add(2) as usize);
        push_number(&mut self.bytes, label.output.index());
        if Self::MARKS.contains(&label.input) {
            push_number(&mut self.bytes, label.weight.value().to_bits() as usize);
        }
    }

    /// Adds two strings, aligned from the left.
    pub(crate) fn push_pair(&mut self, upper: &[Symbol], lower: &[Symbol]) {
        let at = |symbols: &[Symbol], index| symbols.get(index).copied().unwrap_or(Symbol::EPSILON);
        let labels = (0..upper.len().max(lower.len()))
            .map(|index| Label::new(at(upper, index), at(lower, index)));
        labels.filter(|&label| label != Label::EPSILON).for_each(|label| self.push(label));
    }

    pub(crate) fn end_word(&mut self) {
        self.ends.push(self.bytes.len());
    }

    /// The minimal automaton of the words, with the symbols of `table` numbered as in `sigma`.
    pub(crate) fn into_transducer(self, table: &SymbolTable, sigma: &Sigma) -> Transducer {
        let mut start = 0;
        let numbers = table.numbers_in(sigma);
        let mut words: Vec<_> = self
            .ends
            .into_iter()
            .map(|end| &self.bytes[std::mem::replace(&mut start, end)..end])
            .collect();
        // Sorting the bytes is enough: it brings words with a common prefix of labels together.
        words.sort_unstable();
        Transducer::from_sorted(words.into_iter().map(|mut word| {
            let numbers = &numbers;
            std::iter::from_fn(move || {
                let input = Symbol((take_number(&mut word)? as u32).wrapping_sub(2));
                let output = take_number(&mut word)?;
                if !Self::MARKS.contains(&input) {
                    return Some(Label::new(numbers[input.index()], numbers[output]));
                }
                let weight = Weight::new(f32::from_bits(take_number(&mut word)? as u32))?;
                Some(Label { input, output: Symbol(output as u32), weight })
            })
        }))
    }

    fn into_relation(self, table: &SymbolTable, limit: Limit) -> Result<Relation, TooLarge> {
        let sigma = table.sigma();
        Relation::new(sigma.clone(), &self.into_transducer(table, &sigma), limit)
    }
}

/// The language of `words`, each character a symbol.
pub fn language(
    words: impl IntoIterator<Item: AsRef<str>>,
    limit: Limit,
) -> Result<Relation, TooLarge> {
    let mut table = SymbolTable::default();
    let mut list = WordList::default();
    for word in words {
        word.as_ref().chars().for_each(|c| list.push(Label::same(table.letter(c))));
        list.end_word();
    }
    list.into_relation(&table, limit)
}

pub(crate) fn read(source: &Source, limit: Limit) -> Result<Relation, TooLarge> {
    language(source.text().lines().map(str::trim_ascii).filter(|line| !line.is_empty()), limit)
}

/// Reads words whose symbols have spaces between them. An empty line follows each word, or each
/// pair of lines.
pub(crate) fn read_spaced(compiler: &mut Compiler<'_>, source: &Source) -> Step<Relation> {
    let mut table = SymbolTable::default();
    let mut list = WordList::default();
    let lines: Vec<_> = source.text().lines().collect();
    for entry in lines.split(|line| line.trim_ascii().is_empty()).filter(|entry| !entry.is_empty())
    {
        if let Some(third) = entry.get(2) {
            return compiler.parsed(
                source,
                Err(Fault::new(
                    third,
                    "an entry has more than two lines",
                    "put an empty line after each word or pair",
                )),
            );
        }
        let [upper, lower] = [entry[0], entry[entry.len() - 1]].map(|line| {
            let names = line.split_ascii_whitespace().map(|name| match name {
                "0" => "",
                "%0" => "0",
                _ => name,
            });
            names.map(|name| table.symbol(name)).collect::<Vec<_>>()
        });
        list.push_pair(&upper, &lower);
        list.end_word();
    }
    Ok(list.into_relation(&table, compiler.limit)?)
}
