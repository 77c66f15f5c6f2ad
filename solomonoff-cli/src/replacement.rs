//! Replaces a file in one step, so that whatever happens it is either old or new, and whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Starts the name of a file that is still being written. Only a killed process leaves one.
pub const PREFIX: &str = ".solomonoff-";

/// The new contents, in a file beside the old. Dropping it leaves the old file as it was.
pub struct Replacement {
    temporary: NamedTempFile,
    target: PathBuf,
    /// The old file, if there is one.
    old: Option<Metadata>,
    written: u64,
}

impl Replacement {
    /// `target` must not be a symbolic link, or the link itself would be replaced.
    pub fn of(target: &Path, old: Option<Metadata>) -> io::Result<Replacement> {
        let mut builder = tempfile::Builder::new();
        // The old file may be private, so until `commit` only a new file is open to others.
        #[cfg(unix)]
        if old.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let temporary = builder.prefix(PREFIX).tempfile_in(target.parent().unwrap_or(target))?;
        Ok(Replacement { temporary, target: target.to_owned(), old, written: 0 })
    }

    pub fn commit(self) -> io::Result<()> {
        let (file, path) = self.temporary.into_parts();
        if let Some(old) = &self.old {
            copy_access(old, &file)?;
        }
        // A network file system may find the disk full only on closing, which reports nothing.
        drop(file);
        if fs::metadata(&path)?.len() != self.written {
            return Err(io::ErrorKind::StorageFull.into());
        }
        let stamp = |about: &Metadata| (about.len(), about.modified().ok());
        if let Some(old) = &self.old
            && stamp(old) != stamp(&fs::metadata(&self.target)?)
        {
            return Err(io::Error::other("another program changed it meanwhile"));
        }
        Ok(path.persist(&self.target)?)
    }
}

fn copy_access(old: &Metadata, new: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; anyone may try for the group. It goes first, since it
        // clears the set-user-ID bit.
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    new.set_permissions(old.permissions())
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.temporary.as_file_mut().write(bytes)?;
        self.written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
