//! Writes a file so that a reader sees all of the old one or all of the new.
//!
//! The bytes go to a temporary file beside it, which is synced and then renamed over it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use cfg_loader::{Code, Diagnostic};
use tempfile::{Builder, NamedTempFile};

use crate::error::refusal;

/// Replaces the file at the real path `file`, if it still holds `old`.
pub(crate) fn replace(file: &Path, old: &[u8], new: &[u8]) -> Result<(), Diagnostic> {
    let failed = |error: io::Error| match error.kind() {
        ErrorKind::NotFound => changed(file),
        _ => unwritable(file, &error),
    };
    let metadata = fs::symlink_metadata(file).map_err(failed)?;
    if !metadata.is_file() {
        return Err(changed(file));
    }
    // A rename asks only for the right to change the folder, and would replace a read-only file.
    let original = File::options().write(true).open(file).map_err(failed)?;
    let temporary = beside(file, &Builder::new(), new).map_err(failed)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and a user only to a group of their own.
        let _ = fchown(&temporary, None, Some(metadata.gid()));
        let _ = fchown(&temporary, Some(metadata.uid()), None);
    }
    temporary.as_file().set_permissions(metadata.permissions()).map_err(failed)?;

    // The lock keeps two edits from both passing the comparison. On Windows it would stop the read.
    let is_busy = cfg!(unix) && matches!(original.try_lock(), Err(fs::TryLockError::WouldBlock));
    if is_busy || fs::read(file).map_err(failed)? != old {
        return Err(changed(file));
    }
    if !cfg!(unix) {
        drop(original);
    }
    temporary.persist(file).map_err(|error| failed(error.error))?;
    Ok(())
}

/// Creates `file`, which extends `rig_file`, unless something has appeared there.
pub(crate) fn create(file: &Path, bytes: &[u8], rig_file: &Path) -> Result<(), Diagnostic> {
    // The loader may have read it from memory, and then the project is not on this disk either.
    if !rig_file.is_file() {
        return Err(changed(rig_file));
    }
    let mut builder = Builder::new();
    // As any new file's: the umask narrows it.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let failed = |error: io::Error| unwritable(file, &error);
    fs::create_dir_all(folder(file)).map_err(failed)?;
    match beside(file, &builder, bytes).map_err(failed)?.persist_noclobber(file) {
        Ok(_) => Ok(()),
        Err(error) if error.error.kind() == ErrorKind::AlreadyExists => Err(changed(file)),
        Err(error) => Err(failed(error.error)),
    }
}

fn beside(file: &Path, builder: &Builder<'_, '_>, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut temporary = builder.tempfile_in(folder(file))?;
    temporary.write_all(bytes)?;
    temporary.as_file().sync_all()?;
    Ok(temporary)
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

fn changed(file: &Path) -> Diagnostic {
    refusal("the file on disk is not the one that was read")
        .in_file(file)
        .with_help("it has changed since, or has unsaved changes; save it and make the edit again")
}

fn unwritable(file: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("cannot write the file: {}", error.kind())).in_file(file)
}
