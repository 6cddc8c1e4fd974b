//! Writing files so that a failure loses nothing.

use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use super::SessionError;

/// The file is either wholly the new text or untouched.
pub fn write_atomically(path: &Path, text: &str) -> Result<(), SessionError> {
    let write = || {
        // The new file is renamed into place, which would replace a link or a
        // device and ignore write protection.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        match target.metadata() {
            Ok(existing) if !existing.is_file() => {
                return Err(io::Error::other("it is not a plain file"));
            }
            Ok(existing) if existing.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            _ => {}
        }
        let mut file = AtomicWriteFile::open(target)?;
        file.write_all(text.as_bytes())?;
        file.commit()
    };
    write().map_err(|cause| SessionError::NotWritten {
        path: path.into(),
        cause,
    })
}
