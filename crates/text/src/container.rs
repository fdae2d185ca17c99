//! The envelope of every compiled `.osn` file: magic number, kind, format version and checksum.
//! `docs/files.md` gives the layout.

use std::path::Path;

use crate::Diagnostic;

/// The first bytes of a file. Like PNG's, they are not text, and show if line ends were converted.
const MAGIC: &[u8; 8] = b"\x89OSN\r\n\x1A\n";

/// Where the content begins.
pub const HEADER_BYTES: usize = 20;

/// One kind of compiled file, in the version that this program writes.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// The four bytes that stand for the kind in the file.
    pub kind: [u8; 4],
    /// What users call the kind.
    pub name: &'static str,
    /// The version of the content's layout.
    pub version: u32,
}

/// Whether `file` begins as a compiled file of any kind does.
pub fn is_compiled(file: &[u8]) -> bool {
    file.starts_with(&MAGIC[..4])
}

impl Format {
    /// Builds a file around the content that `write` appends.
    pub fn seal(&self, write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
        let mut file = [&MAGIC[..], &self.kind, &self.version.to_le_bytes(), &[0; 4]].concat();
        write(&mut file);
        let checksum = crc32fast::hash(&file[HEADER_BYTES..]);
        file[HEADER_BYTES - 4..HEADER_BYTES].copy_from_slice(&checksum.to_le_bytes());
        file
    }

    /// Checks the envelope. The content is `file[HEADER_BYTES..]`.
    pub fn check(&self, file: &[u8]) -> Result<(), Diagnostic> {
        let header = file.first_chunk::<HEADER_BYTES>().filter(|header| header.starts_with(MAGIC));
        let Some([_, _, kind, version, checksum]) = header.map(|header| header.as_chunks().0)
        else {
            return Err(self.damaged());
        };
        if *kind != self.kind {
            return Err(Diagnostic::error(format!("this compiled file is not a {}", self.name))
                .with_hint("check which file was meant"));
        }
        let version = u32::from_le_bytes(*version);
        if version != self.version {
            let name = self.name;
            let known = self.version;
            let message =
                format!("the {name} has format {version}; this program reads format {known}");
            return Err(
                Diagnostic::error(message).with_hint("use a newer Osnova, or compile it again")
            );
        }
        let is_whole = u32::from_le_bytes(*checksum) == crc32fast::hash(&file[HEADER_BYTES..]);
        if is_whole { Ok(()) } else { Err(self.damaged()) }
    }

    /// Checks the envelope of the file at `path`, and gives what `read` makes of its content.
    pub fn open<T>(
        &self,
        path: &Path,
        file: &[u8],
        read: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        self.check(file)
            .and_then(|()| read(&file[HEADER_BYTES..]).ok_or_else(|| self.damaged()))
            .map_err(|error| error.in_file(path.display(), None))
    }

    /// The error for a file whose content makes no sense.
    pub fn damaged(&self) -> Diagnostic {
        Diagnostic::error(format!("the compiled {} is damaged or cut short", self.name))
            .with_hint("copy it again, or compile it again from its source")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMAT: Format = Format { kind: *b"TEST", name: "test", version: 1 };

    #[test]
    fn any_change_is_noticed() {
        let file = FORMAT.seal(|file| file.extend(b"content"));
        assert_eq!(FORMAT.check(&file), Ok(()));
        for at in 0..file.len() {
            let mut changed = file.clone();
            changed[at] ^= 1;
            assert!(FORMAT.check(&changed).is_err());
            assert!(FORMAT.check(&file[..at]).is_err());
        }
    }

    #[test]
    fn a_newer_format_is_named() {
        let file = Format { version: 2, ..FORMAT }.seal(|_| ());
        assert!(FORMAT.check(&file).unwrap_err().message().contains("has format 2"));
    }
}
