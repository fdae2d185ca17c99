//! Writing a text in another of a language's scripts.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use osnova_annotate::format::respelled;
use osnova_annotate::stream::{self, Passthrough, Piece, Text};
use osnova_project::{Resources, Route};
use osnova_text::{Diagnostics, OrReport, Reported};

use crate::error::attempt;
use crate::input::Opened;
use crate::{Error, Language};

/// Converts text from one script of a language to another. It is cheap to clone, and can be shared between
/// threads.
///
/// ```
/// # use osnova_api as osnova;
/// let cyrillic = osnova::Language::open("sr")?.transliterator(None, "cyrillic")?;
/// assert_eq!(cyrillic.transliterate("Njegoš i injekcija")?, "Његош и инјекција");
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone)]
pub struct Transliterator {
    route: Arc<Route>,
}

impl Language {
    /// A converter to the script `to`, from the script `from` or else from any that the language reads.
    /// Serbian has `latin`, `cyrillic` and `aurora`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::MissingResource`](crate::ErrorKind::MissingResource) if the language has no such script.
    pub fn transliterator(&self, from: Option<&str>, to: &str) -> Result<Transliterator, Error> {
        // The language has given the warnings of this file already.
        Ok(attempt(|diagnostics| {
            Transliterator::new(&self.shared.resources, from, to, diagnostics)
        })?
        .0)
    }
}

impl Transliterator {
    pub(crate) fn new(
        resources: &Resources,
        from: Option<&str>,
        to: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let route = resources.scripts().or_report(diagnostics)?.route(from, to, diagnostics)?;
        Ok(Self { route: Arc::new(route) })
    }

    /// `text` with each word converted. A long text is shared out over all cores.
    ///
    /// # Errors
    ///
    /// No thread can be started.
    pub fn transliterate(&self, text: &str) -> Result<String, Error> {
        let opened = Opened::of(Text::Memory(text));
        let render = |piece: &Piece, ()| self.convert(piece);
        let (bytes, _) = attempt(|diagnostics| {
            Ok(stream::gather(&Passthrough, opened.without_passes(), render, diagnostics))
        })?;
        String::from_utf8(bytes).map_err(Error::invalid)
    }

    pub(crate) fn convert(&self, piece: &Piece) -> Vec<u8> {
        let mut known = HashMap::new();
        respelled(piece, |word, out| {
            out.push_str(known.entry(word).or_insert_with(|| self.route.word(word)))
        })
    }
}

impl fmt::Debug for Transliterator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transliterator").finish_non_exhaustive()
    }
}
