//! Browsing the language's dictionaries.

use osnova_api::internal::editing::{self, CodesOfPos, FoundLexemes, Paradigm};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::call::{Answer, Call};

pub(crate) fn codes(call: &mut Call<'_>, _: IgnoredAny) -> Answer<Vec<CodesOfPos>> {
    let open = call.workspace.language();
    if let Some(known) = open.codes.get() {
        return Ok(known.clone());
    }
    let codes = editing::codes(&open.language)?;
    Ok(open.codes.get_or_init(|| codes).clone())
}

#[derive(Deserialize)]
pub(crate) struct Find {
    query: String,
}

pub(crate) fn find(call: &mut Call<'_>, Find { query }: Find) -> Answer<FoundLexemes> {
    Ok(editing::find(&call.workspace.language().language, &query)?)
}

#[derive(Deserialize)]
pub(crate) struct Family {
    head: String,
}

pub(crate) fn family(call: &mut Call<'_>, Family { head }: Family) -> Answer<Vec<Paradigm>> {
    Ok(editing::family(&call.workspace.language().language, &head)?)
}
