//! The commands that show something about the top of the stack.

use osnova_fsm::{
    Lookup, NotSubsequential, Outputs, Pair, Relation, Side, StateId, Symbol, Unlistable,
};

use super::Statement;
use super::commands::{Print, Test};
use super::files::file_name;
use crate::compiler::{Step, Stop};
use crate::format::{att, pair_line};
use crate::{Compiler, describe_size};

/// How many words are shown unless a number is given.
const WORDS_SHOWN: usize = 100;
const RANDOM_WORDS_SHOWN: usize = 15;

impl Compiler<'_> {
    pub(super) fn say(&mut self, bytes: &[u8]) {
        // What a script prints is a side show, for which a closed pipe is no fault.
        if let Some(console) = &mut self.console {
            _ = console.write_all(bytes);
        }
    }

    pub(super) fn run_print(&mut self, command: Print, statement: &mut Statement<'_>) -> Step<()> {
        let (text, file) = match command {
            Print::Echo => (format!("{}\n", statement.line()), ""),
            Print::Apply(input) => self.apply(input, statement)?,
            _ => {
                let argument = statement.argument();
                let (count, file) = argument.split_once('>').unwrap_or((argument, ""));
                let count = (!count.trim().is_empty()).then(|| count.trim().parse()).transpose();
                let count = count.map_err(|_| {
                    Stop::fault(
                        format!("`{argument}` cannot follow this command"),
                        "it takes a number of words, and `> FILE`",
                    )
                })?;
                (self.description(command, count, !file.is_empty())?, file)
            }
        };
        self.put(file_name(file), text.into_bytes(), statement);
        Ok(())
    }

    fn description(
        &mut self,
        command: Print,
        count: Option<usize>,
        is_to_file: bool,
    ) -> Step<String> {
        if let Print::Defined = command {
            return Ok(self
                .definitions()
                .map(|(name, network)| format!("{name}: {}\n", describe_size(&network.relation)))
                .collect());
        }
        let top = self.peek(0)?.relation;
        let limit = self.limit;
        let sigma = || {
            format!(
                "Sigma: {}\n",
                top.sigma().iter().map(|(_, name)| name).collect::<Vec<_>>().join(" ")
            )
        };
        let side_of =
            |side: Option<Side>| side.map_or(Ok((*top).clone()), |side| top.project(side, limit));
        Ok(match command {
            Print::Words(side) => {
                let relation = side_of(side)?;
                let is_whole = is_to_file && relation.transducer().path_count().is_some();
                let pairs = relation
                    .pairs(limit)
                    .map_err(unlistable)?
                    .take(count.unwrap_or(if is_whole { usize::MAX } else { WORDS_SHOWN }));
                let line = pair_line(&relation);
                let mut text = String::new();
                for pair in pairs {
                    text += &line(&pair);
                    limit.check(text.len() / 16)?;
                }
                text
            }
            Print::RandomWords(side) => {
                let relation = side_of(side)?.eliminate_flags(limit)?.into_owned();
                let mut random = fastrand::Rng::with_seed(0);
                let count =
                    if relation.is_empty() { 0 } else { count.unwrap_or(RANDOM_WORDS_SHOWN) };
                limit.check(count)?;
                let line = pair_line(&relation);
                (0..count).map(|_| line(&random_pair(&relation, &mut random))).collect()
            }
            Print::Shortest | Print::ShortestSize => {
                let sides = [Side::Upper, Side::Lower].into_iter().take(if top.is_language() {
                    1
                } else {
                    2
                });
                sides
                    .map(|side| {
                        self.shortest(&side_of(Some(side))?, matches!(command, Print::ShortestSize))
                    })
                    .collect::<Step<_>>()?
            }
            Print::Sigma => sigma(),
            Print::Net => {
                format!("{}{}\n{}", sigma(), describe_size(&top), att::write(&top, "0", false))
            }
            Print::Test(test) => format!("{} (1 = TRUE, 0 = FALSE)\n", u8::from(self.test(test)?)),
            _ => describe_size(&top) + "\n",
        })
    }

    fn shortest(&self, language: &Relation, as_size: bool) -> Step<String> {
        let language =
            language.eliminate_flags(self.limit)?.without_weights(self.limit)?.into_owned();
        let paths = language
            .transducer()
            .clone()
            .into_best_paths()
            .map_err(|cycle| unlistable(cycle.into()))?;
        let spelled = |path: Vec<osnova_fsm::Label>| {
            path.iter().map(|label| language.sigma().name(label.input)).collect()
        };
        Ok(paths
            .take(1)
            .map(|(path, _)| if as_size { path.len().to_string() } else { spelled(path) } + "\n")
            .collect())
    }

    fn test(&mut self, test: Test) -> Step<bool> {
        let top = self.peek(0)?;
        match test {
            Test::Empty(formula) => Ok(self.formula(formula, &[&top])?.relation.is_empty()),
            Test::NotEmpty(formula) => Ok(!self.formula(formula, &[&top])?.relation.is_empty()),
            Test::Equivalent => {
                top.relation.is_equivalent(&self.peek(1)?.relation, self.limit)?.ok_or_else(|| {
                    Stop::fault(
                        "it cannot be told whether these two transducers are equivalent",
                        "compare them on a finite list of words",
                    )
                })
            }
            Test::Sequential => match top.relation.subsequential(self.limit) {
                Err(NotSubsequential::TooLarge(_)) => Err(Stop::TooLarge),
                form => Ok(form.is_ok_and(|form| form.most_outputs() <= 1)),
            },
        }
    }

    /// The outputs for some words, and the name of the file to put them in. The words are on the
    /// command's line, in a file, or on the next lines up to `END;`.
    fn apply<'s>(&mut self, input: Side, statement: &mut Statement<'s>) -> Step<(String, &'s str)> {
        let line = statement.line();
        let listed;
        let mut words = line;
        let mut file = "";
        if let Some(names) = line.strip_prefix("< ") {
            let name;
            (name, file) = names.split_once('>').unwrap_or((names, ""));
            listed = self.source(&self.resolve(statement.source, file_name(name))?)?;
            words = listed.text();
        } else if line.is_empty() {
            (words, statement.rest) = statement
                .rest
                .split_once("\nEND;")
                .unwrap_or((statement.rest, &statement.rest[statement.rest.len()..]));
        }
        let lookup = Lookup::new(&self.peek(0)?.relation, input);
        let mut outputs = Outputs::default();
        let mut text = String::new();
        for word in words.lines().filter(|word| !word.is_empty()) {
            if let Err(shortfall) = lookup.apply(word, None, &mut outputs) {
                self.diagnostics.push(statement.site(line).warning(
                    format!("`{word}`: {shortfall}"),
                    "check for a rule that inserts or deletes without bound",
                ));
            }
            text.extend(outputs.iter().flat_map(|(output, _)| [output, "\n"]));
            if outputs.iter().len() == 0 {
                text.push_str("???\n");
            }
        }
        Ok((text, file))
    }
}

/// The pair of a random walk through a relation that is not empty.
fn random_pair(relation: &Relation, random: &mut fastrand::Rng) -> Pair {
    /// A walk that has not ended by then is cut off.
    const MAX_STEPS: usize = 10_000;
    let transducer = relation.transducer();
    let mut state = StateId::START;
    let mut pair = Pair { upper: String::new(), lower: String::new(), weight: 0.0 };
    let name = |symbol: Symbol| relation.sigma().name(symbol);
    for _ in 0..MAX_STEPS {
        let arcs = transducer.arcs(state);
        let Some(arc) =
            arcs.get(random.usize(..arcs.len() + usize::from(transducer.is_final(state))))
        else {
            break;
        };
        pair.upper += name(arc.label.input);
        pair.lower += name(arc.label.output);
        pair.weight += arc.label.weight.value();
        state = arc.target;
    }
    pair
}

fn unlistable(cause: Unlistable) -> Stop {
    match cause {
        Unlistable::TooLarge(_) => Stop::TooLarge,
        Unlistable::NegativeCycle(cycle) => {
            Stop::fault(cycle.to_string(), "give the cycle a weight of zero or more")
        }
    }
}
