//! `osnova serve`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::folders;
use osnova_api::internal::text::{Diagnostics, OrReport, Reported};

/// Write, draw and try grammars in a browser
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova serve --lang sr")]
pub(super) struct Arguments {
    /// A language folder, or any folder of grammars
    #[arg(value_name = "DIR", conflicts_with = "lang")]
    folder: Option<PathBuf>,

    /// The built-in language of which to open a scratch copy, if no folder is named
    #[arg(long, value_name = "CODE|DIR", default_value = "sr")]
    lang: PathBuf,

    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// Only print the address [default: on a terminal, start the browser too]
    #[arg(long)]
    no_open: bool,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let folder = folders::to_edit(self.folder.unwrap_or(self.lang), diagnostics)?;
        let server = osnova_workbench::Server::bind(&folder, self.port.unwrap_or(0))
            .or_report(diagnostics)?;
        // If nobody reads the address, the browser may still be given it.
        _ = writeln!(io::stdout(), "{}", server.address());
        if !self.no_open && io::stdout().is_terminal() {
            _ = open::that_detached(server.address());
        }
        server.run().or_report(diagnostics)
    }
}
