//! Rule variables, which make one rule stand for many: `where Cx in (k g) Cy in (c z) matched ;`

use std::collections::HashMap;

use indexmap::IndexMap;
use osnova_text::Fault;

use super::token::only_words;
use crate::syntax::token::Token;

/// The most rules that a rule with variables may stand for.
const MAX_RULES: usize = 10_000;

/// The value of each variable.
pub(super) type Bindings<'a> = HashMap<&'a str, &'a str>;

type Sets<'a> = IndexMap<&'a str, Vec<&'a str>>;

/// `words` with each set's name replaced by its members.
pub(super) fn members<'a>(words: &[&'a str], sets: &Sets<'a>) -> Vec<&'a str> {
    words
        .iter()
        .flat_map(|word| sets.get(word).map_or(std::slice::from_ref(word), Vec::as_slice))
        .copied()
        .collect()
}

/// Every choice of values that the tokens after `where` allow.
pub(super) fn bindings<'a>(
    tokens: &[Token<'a>],
    sets: &Sets<'a>,
) -> Result<Vec<Bindings<'a>>, Fault<'a>> {
    const HINT: &str = "write `where X in (a b) Y in Set matched ;`";
    let mut all = vec![Bindings::new()];
    for mut clause in tokens.split_inclusive(|token| token.text == "and") {
        let mut variables = Vec::new();
        let first = clause[0].text;
        while let [name, Token { text: "in", .. }, open, rest @ ..] = clause {
            let close =
                rest.iter().position(|token| token.text == ")").filter(|_| open.text == "(");
            let values = close.map_or(std::slice::from_ref(open), |close| &rest[..close]);
            variables.push((name.text, members(&only_words(values)?, sets)));
            clause = &rest[close.map_or(0, |close| close + 1)..];
        }
        let keeps: fn(&[usize], usize) -> bool = match clause {
            [_] | [Token { text: "freely", .. }, _] => |_, _| true,
            [Token { text: "matched", .. }, _]
                if variables.iter().all(|(_, values)| values.len() == variables[0].1.len()) =>
            {
                |chosen, next| chosen.iter().all(|&place| place == next)
            }
            [Token { text: matched @ "matched", .. }, _] => {
                return Err(Fault::new(
                    matched,
                    "the lists differ in length",
                    "give each variable as many values",
                ));
            }
            [Token { text: "mixed", .. }, _] => |chosen, next| !chosen.contains(&next),
            _ => {
                return Err(Fault::new(
                    clause.first().map_or(first, |token| token.text),
                    "a variable or the end of the clause is expected here",
                    HINT,
                ));
            }
        };
        let mut choices: Vec<_> = all.into_iter().map(|bindings| (bindings, Vec::new())).collect();
        for (name, values) in variables {
            let extended =
                choices.iter().flat_map(|(bindings, chosen): &(Bindings<'a>, Vec<usize>)| {
                    let kept = values.iter().enumerate().filter(|&(place, _)| keeps(chosen, place));
                    kept.map(|(place, &value)| {
                        (
                            bindings.clone().into_iter().chain([(name, value)]).collect(),
                            [&chosen[..], &[place]].concat(),
                        )
                    })
                });
            choices = extended.take(MAX_RULES + 1).collect();
            if choices.len() > MAX_RULES {
                return Err(Fault::new(
                    name,
                    format!("the rule stands for over {MAX_RULES} rules"),
                    "use sets in the contexts, or `matched`",
                ));
            }
        }
        all = choices.into_iter().map(|(bindings, _)| bindings).collect();
    }
    Ok(all)
}
