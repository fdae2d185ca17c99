//! The released command line, which `surface.tsv` lists. The arguments of `osnova` itself come first.

use std::collections::BTreeSet;

use crate::cases;
use crate::support::Folder;

const ROOT: &str = "osnova";

/// A flag or a positional argument of one command.
struct Argument {
    command: &'static str,
    /// The long flag and the short one, or the name of a positional.
    names: Vec<&'static str>,
    /// `nothing`, `one` value, `many` by repeating, or a `list`, which may also have commas.
    takes: &'static str,
    default: &'static str,
    /// Each listed value, with its aliases.
    values: Vec<Vec<&'static str>>,
}

impl Argument {
    fn is_flag(&self) -> bool {
        self.names[0].starts_with('-')
    }
}

/// The arguments that a line gives: where each flag or value stands.
struct Use<'a> {
    argument: &'a Argument,
    flag: Option<usize>,
    value: Option<usize>,
}

pub struct Surface(Vec<Argument>);

impl Surface {
    pub fn read() -> Self {
        let argument = |line: &'static str| {
            let mut cells = line.split('\t');
            let [command, names, takes, default, values] =
                [(); 5].map(|()| cells.next().unwrap_or_default());
            assert!(["nothing", "one", "many", "list"].contains(&takes), "{line}");
            let values = values.split_whitespace().map(|value| value.split('|').collect());
            let names = names.split(' ').collect();
            Argument { command, names, takes, default, values: values.collect() }
        };
        Self(include_str!("surface.tsv").lines().skip(1).map(argument).collect())
    }

    fn of(&self, command: &str) -> impl Iterator<Item = &Argument> {
        self.0.iter().filter(move |argument| argument.command == command)
    }

    fn uses(&self, words: &[String]) -> Vec<Use<'_>> {
        let starts = |length: &usize| {
            words.get(..*length).is_some_and(|start| self.of(&start.join(" ")).next().is_some())
        };
        let length = [2, 1].into_iter().find(starts).unwrap_or(0);
        let command = words[..length].join(" ");
        let mut positionals = self.of(&command).filter(|argument| !argument.is_flag()).peekable();
        let (mut places, mut uses) = (length..words.len(), Vec::new());
        while let Some(place) = places.next() {
            let word = words[place].as_str();
            let mut flags = self.of(&command).chain(self.of(ROOT)).filter(|own| own.is_flag());
            if let Some(argument) = flags.find(|flag| flag.names.contains(&word)) {
                let value = (argument.takes != "nothing").then(|| places.next()).flatten();
                uses.push(Use { argument, flag: Some(place), value });
            } else if let Some(&argument) = positionals.peek() {
                positionals.next_if(|argument| argument.takes == "one");
                uses.push(Use { argument, flag: None, value: Some(place) });
            }
        }
        uses
    }

    /// The command line `words` with short flags for long ones, long for short, and aliases for values.
    pub fn respelled(&self, words: &[String]) -> Vec<String> {
        let mut other = words.to_vec();
        for Use { argument, flag, value } in self.uses(words) {
            let values = argument.values.iter().map(|spellings| (value, spellings));
            for (place, spellings) in values.chain([(flag, &argument.names)]) {
                let Some(place) = place else { continue };
                if let Some(own) = spellings.iter().position(|name| *name == words[place]) {
                    other[place] = spellings[(own + 1) % spellings.len()].to_owned();
                }
            }
        }
        other
    }

    /// The command, the first name and the value of each argument in a case that tells its result.
    fn exercised(&self) -> BTreeSet<(&str, &str, String)> {
        let mut all = BTreeSet::new();
        let cases = cases::files().into_iter().flat_map(|path| cases::read(&path, 0));
        for case in cases.filter(|case| case.status() != 2) {
            for Use { argument, value, .. } in self.uses(&case.words) {
                let value = value.map_or("", |place| &case.words[place]);
                for part in value.split(|c| c == ',' && argument.takes == "list") {
                    all.insert((argument.command, argument.names[0], part.to_owned()));
                }
            }
        }
        all
    }
}

#[test]
fn every_argument_and_listed_value_has_a_case() {
    let surface = Surface::read();
    let (exercised, mut lacking) = (surface.exercised(), Vec::new());
    for Argument { command, names, values, .. } in &surface.0 {
        let given = exercised.iter().filter(|used| (used.0, used.1) == (*command, names[0]));
        let given = Vec::from_iter(given.map(|used| used.2.as_str()));
        lacking.extend(given.is_empty().then(|| format!("{command} {}", names[0])));
        let absent = values.iter().filter(|value| !given.contains(&value[0]));
        lacking.extend(absent.map(|value| format!("{command} {} {}", names[0], value[0])));
    }
    assert!(lacking.is_empty(), "no case has:\n{}", lacking.join("\n"));
}

/// Arguments are read in order and conflicts are sought afterwards, so a last `--help` lets one line try them all.
#[test]
fn every_argument_is_accepted_and_keeps_its_default() {
    let (surface, folder) = (Surface::read(), Folder::with(&[]));
    let exercised = surface.exercised();
    for wrong in ["locate --absent --help", "locate --format absent --help", "man extra --help"] {
        assert_eq!(folder.osnova(wrong, "").status, 2, "`--help` hides the fault in `{wrong}`");
    }

    let commands = BTreeSet::from_iter(surface.0.iter().map(|argument| argument.command));
    // The cases hold `help` and the flags that end a run.
    for command in commands.into_iter().filter(|name| *name != ROOT && !name.ends_with("help")) {
        let global = surface.of(ROOT).filter(|argument| argument.takes != "nothing");
        let arguments = Vec::from_iter(surface.of(command).chain(global).map(|argument| {
            let mut values = argument.values.concat();
            if values.is_empty() {
                let key = (argument.command, argument.names[0]);
                let used = exercised.iter().find(|used| (used.0, used.1) == key);
                values.push(used.map_or("2", |used| &used.2));
            }
            (argument, values)
        }));
        let rounds = arguments.iter().map(|(own, values)| own.names.len().max(values.len())).max();
        for round in 0..rounds.unwrap() {
            let mut line = Vec::from_iter(command.split(' '));
            for (argument, values) in &arguments {
                let name = argument.names[round % argument.names.len()];
                for _ in 0..if matches!(argument.takes, "many" | "list") { 2 } else { 1 } {
                    line.extend(argument.is_flag().then_some(name));
                    line.extend(
                        (argument.takes != "nothing").then(|| values[round % values.len()]),
                    );
                }
            }
            line.push("--help");
            let outcome = folder.run(&line, "");
            assert_eq!(outcome.status, 0, "{}\n{}", line.join(" "), outcome.stderr);

            for (argument, _) in arguments.iter().filter(|(own, _)| !own.default.is_empty()) {
                let entry = entry_of(argument.names[0], &outcome.stdout);
                let default = format!("[default: {}]", argument.default);
                assert!(entry.contains(&default), "{command}: no {default} in `{entry}`");
            }
        }
    }
}

/// What `help` says of the argument `name`, on one line.
fn entry_of(name: &str, help: &str) -> String {
    let is_head = |line: &str| {
        line.starts_with("      --") || ["  -", "  <", "  ["].iter().any(|s| line.starts_with(s))
    };
    let names = |line: &str| line.split([' ', '<', '>', '[', ']']).take(9).any(|word| word == name);
    let mut lines = help.lines().skip_while(|line| !(is_head(line) && names(line)));
    let entry = lines.next().into_iter().chain(lines.take_while(|line| !is_head(line)));
    Vec::from_iter(entry.flat_map(str::split_whitespace)).join(" ")
}
