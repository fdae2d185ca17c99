//! Graphs and rules as shapes for the page to show.

use osnova_api::internal::editing::{self, GraphBox, Picture, RulePicture};
use osnova_api::internal::text::Source;
use serde::Deserialize;

use crate::call::{Answer, Call};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Graph {
    boxes: Vec<GraphBox>,
    lays_out: bool,
}

pub(crate) fn of_graph(_: &mut Call<'_>, Graph { boxes, lays_out }: Graph) -> Answer<Picture> {
    Ok(editing::picture_of_graph(&boxes, lays_out)?)
}

#[derive(Deserialize)]
pub(crate) struct Rule {
    file: String,
    text: String,
    line: usize,
}

pub(crate) fn of_rule(
    call: &mut Call<'_>,
    Rule { file, text, line }: Rule,
) -> Answer<Option<RulePicture>> {
    Ok(editing::picture_of_rule(Source::new(file, text), line, &mut call.diagnostics)?)
}
