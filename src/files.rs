//! Writing a file so that its name never holds half of it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Gives each draft of a process its own name.
static DRAFTS: AtomicU64 = AtomicU64::new(0);

/// A file that is written beside its path. If it is dropped unfinished, the old file stays.
pub(crate) struct Draft {
    pub(crate) file: File,
    /// Its own name and the one that it will get, unless it has to be written in place.
    names: Option<(PathBuf, PathBuf)>,
}

impl Draft {
    pub(crate) fn create(path: &Path) -> io::Result<Draft> {
        let names = draft_and_target(path)?;
        let Some((own, target)) = &names else {
            return Ok(Draft { file: File::options().append(true).open(path)?, names });
        };
        let permissions = fs::metadata(target).map(|old| old.permissions());
        let draft = Draft { file: File::create(own)?, names };
        permissions.into_iter().try_for_each(|it| draft.file.set_permissions(it))?;
        Ok(draft)
    }

    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.names.iter().try_for_each(|(own, target)| fs::rename(own, target))?;
        self.names = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        self.names.iter().for_each(|(own, _)| _ = fs::remove_file(own));
    }
}

/// Writes beside `path`, and renames when all is on the disk. A failure leaves the old file.
#[cfg(feature = "formats")]
pub fn save(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut draft = Draft::create(path)?;
    io::Write::write_all(&mut draft.file, contents)?;
    if draft.names.is_some() {
        draft.file.sync_all()?;
    }
    draft.finish()
}

/// Finds out, before long work, what it can of why [`save`] would fail.
#[cfg(feature = "lab")]
pub fn can_save(path: &Path) -> io::Result<()> {
    let Some((draft, _)) = draft_and_target(path)? else { return Ok(()) };
    File::create(&draft).map(drop).and_then(|()| fs::remove_file(&draft))
}

/// `None` for a device, a pipe or a file that is already open, as `/dev/stdout` is. Those must stay
/// what they are, and so must a symbolic link.
fn draft_and_target(path: &Path) -> io::Result<Option<(PathBuf, PathBuf)>> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => return Ok(None),
        Err(error) if error.kind() == io::ErrorKind::InvalidFilename => return Err(error),
        _ => {}
    }
    let mut target = PathBuf::from(path);
    for _ in 0..MOST_LINKS {
        if target.starts_with("/dev/fd") || target.starts_with("/proc") {
            return Ok(None);
        }
        let Ok(next) = fs::read_link(&target) else {
            let name =
                format!(".forecheck-{}-{}.part", process::id(), DRAFTS.fetch_add(1, Relaxed));
            let draft = target.with_file_name(name);
            return Ok(Some((draft, target)));
        };
        target = target.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
