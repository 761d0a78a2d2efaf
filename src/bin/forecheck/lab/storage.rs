//! Reading the lab's problems, and saving its results.

use std::path::Path;
use std::{fs, io};

use forecheck::formats::{Instance, ReadOptions};
use forecheck::{Error, Model, Result, formats};

use crate::failure::Failure;
use crate::{files, input};

/// Reads a problem with every variable's whole domain, which another solver is free to use.
pub(super) fn read(bytes: &[u8], colors: Option<u32>) -> Result<(Instance, Model)> {
    let mut options = ReadOptions::default();
    options.fix_unconstrained = false;
    let instance = formats::read_with(bytes, &options)?;
    let model = input::model(&instance, colors)?;
    Ok((instance, model))
}

/// Names the file that an error is about.
pub(super) fn about<E: Into<Error>>(path: &Path) -> impl Fn(E) -> Failure {
    move |error| Failure::in_file(path.display(), error)
}

/// Writes a file, and any directory that it needs.
pub(super) fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    make_parent(path).and_then(|()| files::save(path, contents.as_ref())).map_err(about(path))
}

pub(super) fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| match error.kind() {
        // It is a file that is in the way, and "File exists" would seem to be about `path`.
        io::ErrorKind::AlreadyExists => io::ErrorKind::NotADirectory.into(),
        _ => error,
    })
}
