//! From NooJ's flat list of features to the codes of an entry.

use osnova_lexicon::{Codes, nooj};
use osnova_text::{composed, escape};

/// The key whose value names an inflection rule. It is not part of an entry's codes.
pub(crate) const INFLECTION: &str = "FLX";
/// The key whose value names a derivation rule. It is not part of an entry's codes.
pub(crate) const DERIVATION: &str = "DRV";

/// What one path of a rule writes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Features {
    /// As a derivation: the new lemma's category and markers, and how it inflects.
    pub(crate) labels: Vec<String>,
    pub(crate) inflection_rule: Option<String>,
    /// As an inflection: the features of one character, which make one code, and the longer ones.
    pub(crate) inflection: String,
    pub(crate) markers: Vec<String>,
    /// The outputs as they stand, one after another.
    pub(crate) joined: String,
}

impl Features {
    pub(crate) fn parse(outputs: &[&str]) -> Self {
        let features: Vec<_> = outputs.iter().flat_map(|output| nooj::features(output)).collect();
        let labels = labels(&features);
        let is_short = |label: &&String| label.chars().count() == 1;
        Self {
            inflection_rule: values(&features, INFLECTION).next().map(str::to_owned),
            inflection: labels.iter().filter(is_short).map(String::as_str).collect(),
            markers: labels.iter().filter(|label| !is_short(label)).cloned().collect(),
            labels,
            joined: outputs.iter().map(|output| plain(output)).collect(),
        }
    }

    /// As in NooJ, a path gives no form if a `Key=value` of its own contradicts the lemma's.
    pub(crate) fn agree_with(&self, lemma_labels: &[String]) -> bool {
        let is_fixed = |marker| {
            key(marker).is_some() && lemma_labels.iter().any(|label| key(label) == key(marker))
        };
        self.markers.iter().all(|marker| lemma_labels.contains(marker) || !is_fixed(marker))
    }
}

/// A field of a NooJ file as plain, composed text.
pub(crate) fn plain(field: &str) -> String {
    composed(&nooj::plain(field)).into_owned()
}

/// The key of `Key=value`.
pub(crate) fn key(feature: &str) -> Option<&str> {
    feature.split_once('=').map(|(key, _)| key)
}

/// The values that `features` give to `key`.
pub(crate) fn values<'a>(features: &[&'a str], key: &str) -> impl Iterator<Item = &'a str> {
    features.iter().filter_map(move |feature| feature.strip_prefix(key)?.strip_prefix('='))
}

/// The features that do not name rules, each once.
pub(crate) fn labels(features: &[&str]) -> Vec<String> {
    let mut labels = Vec::new();
    for feature in
        features.iter().filter(|feature| !matches!(key(feature), Some(INFLECTION | DERIVATION)))
    {
        let label = plain(feature);
        if !label.is_empty() && !labels.contains(&label) {
            labels.push(label);
        }
    }
    labels
}

/// The codes of a form. An inflection code that another contains is left out, as DELA requires; no
/// mask could tell.
pub(crate) fn codes(
    lemma_labels: &[String],
    markers: &[String],
    mut inflections: Vec<&str>,
) -> String {
    let mut codes = String::new();
    for label in
        lemma_labels.iter().chain(markers.iter().filter(|marker| !lemma_labels.contains(marker)))
    {
        if !codes.is_empty() {
            codes.push('+');
        }
        escape::push(&mut codes, label, Codes::SPECIAL);
    }
    inflections.sort_unstable();
    let contains = |fuller: &str, code: &str| Codes::has_features(fuller, code);
    for (index, code) in inflections.iter().enumerate().filter(|(_, code)| !code.is_empty()) {
        // Of two codes that contain each other, the first is kept.
        let subsumes = |(at, other): (usize, &&str)| {
            contains(other, code) && (at < index || !contains(code, other))
        };
        if !inflections.iter().enumerate().any(subsumes) {
            codes.push(':');
            escape::push(&mut codes, code, Codes::SPECIAL);
        }
    }
    codes
}
