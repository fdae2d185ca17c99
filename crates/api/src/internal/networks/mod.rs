//! Tasks on compiled transducers.

mod apply;
mod convert;
mod inspect;

use std::path::PathBuf;

pub use apply::Application;
pub use convert::{DrawFormat, ExportFormat, ImportFormat};
pub use inspect::Tape;
use osnova_calculus::format::Format;
use osnova_calculus::{Compiler, Network};
use osnova_fsm::Limit;
use osnova_hyphen::Patterns;
use osnova_project::Location;
use osnova_text::{Diagnostics, Files, Reported};

use crate::{Error, Fst, Resource};

/// The most states and arcs that one operation may build, unless the user says otherwise.
pub fn default_limit() -> usize {
    Limit::default().0
}

/// A file that holds a network, or a source that compiles to one.
#[derive(Clone, Debug)]
pub struct NetworkFile {
    /// The file.
    pub path: PathBuf,
    /// The most states and arcs that one operation may build.
    pub limit: usize,
}

impl NetworkFile {
    fn open(&self, diagnostics: &mut Diagnostics) -> Result<Network, Reported> {
        crate::fst::open_network(&Location::on_disk(&self.path), Limit(self.limit), diagnostics)
    }

    fn is_patterns(&self) -> bool {
        Patterns::is_named_so(&self.path)
    }

    fn compiler<'a>(&self, diagnostics: &'a mut Diagnostics) -> Compiler<'a> {
        Compiler::new(&Files::Disk, Limit(self.limit), diagnostics)
    }
}

/// The content of the `.osn` file of `fst`.
pub fn to_bytes(fst: &Fst) -> Vec<u8> {
    fst.network.to_bytes()
}

/// The transducer whose `.osn` file is `bytes`.
pub fn from_bytes(bytes: &[u8]) -> Result<Fst, Error> {
    let location = Resource::bytes("pickle.osn", bytes).over(&Files::Disk).map_err(Error::of)?;
    Fst::at(&location, Limit::default())
}

/// The states and arcs of `fst`, as SVG.
pub fn svg(fst: &Fst) -> Result<Vec<u8>, Error> {
    Format::Svg.write(fst.relation()).map_err(Error::of)
}
