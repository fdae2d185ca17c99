//! Warnings about the parts of a grammar that can have no effect.

use osnova_grammar::local::{Grammar, Mark, Part, Terminal, Test};
use osnova_lexicon::Mask;
use osnova_text::Diagnostics;
use rustc_hash::FxHashSet;

use super::terminals::needs_dictionary;
use crate::Lexicon;

/// Warns of what `grammar` can never match in a text whose only tags are sentence marks, if it
/// `has_sentences`, and what the `earlier` grammars write.
pub fn check_for_plain_text(
    grammar: &Grammar,
    lexicon: &Lexicon,
    earlier: &[&Grammar],
    has_sentences: bool,
    diagnostics: &mut Diagnostics,
) {
    let parts =
        || earlier.iter().flat_map(|grammar| grammar.outputs()).flat_map(|output| &output.parts);
    let is_written =
        |code: &str| parts().any(|part| matches!(part, Part::Text(text) if text.contains(code)));
    let lacks_morphology = grammar.has_mark(|mark| mark == Mark::Zone)
        && lexicon.morphological().is_empty()
        && !lexicon.has_graphs();
    let mut said = FxHashSet::default();
    for (symbol, terminal, site) in grammar.leaves() {
        let Terminal::Read(test, _) = terminal else { continue };
        let (message, hint) = match test {
            _ if needs_dictionary(test) && lacks_morphology && grammar.is_in_zone(symbol) => (
                "in morphological mode this needs a morphological dictionary, and none is given"
                    .to_owned(),
                "name one with --morph-dict",
            ),
            _ if needs_dictionary(test) && lexicon.is_empty() && earlier.is_empty() => (
                "this needs a dictionary, and none is given".to_owned(),
                "name one with -d or --lang",
            ),
            Test::Tag(tag) if tag == "{S}" && !has_sentences && !is_written(tag) => (
                "the text has no sentence marks".to_owned(),
                "give --sentences, --tagged, or a .snt file",
            ),
            Test::Tag(tag) if tag != "{S}" && earlier.is_empty() => (
                "braces in the text are not read as tags".to_owned(),
                "give --tagged, or a .snt file",
            ),
            Test::Mask(mask) | Test::NotMask(mask) => {
                match absent_codes(mask, lexicon).find(|code| !is_written(code)) {
                    Some(code) => (
                        format!("no dictionary has the code `{code}`"),
                        "check its case; `~`, not `-`, forbids a code",
                    ),
                    None => continue,
                }
            }
            _ => continue,
        };
        if said.insert(message.clone()) {
            diagnostics.push(site.warning(message, hint));
        }
    }
}

/// Warns if no output of `grammars` can open a tag.
pub fn check_for_tags(grammars: &[&Grammar], diagnostics: &mut Diagnostics) {
    let opens_tag = |part: &Part| {
        *part == Part::TagStart || matches!(part, Part::Text(text) if text.contains('{'))
    };
    let mut parts =
        grammars.iter().flat_map(|grammar| grammar.outputs()).flat_map(|output| &output.parts);
    if let Some(last) = grammars.last().filter(|_| !parts.any(opens_tag)) {
        let hint = "write `{` before the text to annotate and `,.TYPE}` after it";
        diagnostics.push(
            last.rules[last.main]
                .site
                .warning("the grammar writes no tag, so it annotates nothing", hint),
        );
    }
}

/// The codes that `mask` requires and no dictionary has.
fn absent_codes<'m>(mask: &'m Mask, lexicon: &Lexicon) -> impl Iterator<Item = &'m str> {
    // A bare word is a lemma then, unless it is in capitals or looks like the old `<N-Hum>`.
    let is_code = mask.bare_word().is_none_or(|word| {
        word.split_once('-').is_some_and(|(code, _)| lexicon.has_label(code))
            || word.bytes().all(|byte| byte.is_ascii_uppercase())
                && lexicon.entries_of(word).is_empty()
    });
    let codes = mask.required_codes().iter().map(String::as_str);
    codes.filter(move |code| is_code && !code.contains('=') && !lexicon.has_label(code))
}
