//! Reading the lab's problems, and saving its results.

use std::fmt::Display;
use std::path::Path;
use std::{fs, io};

use super::case::{Case, read_options};
use super::format::Format;
use crate::files;
use crate::formats::{self, Document, Problem};
use crate::{Error, Model, Result};

/// The model of a file in any format. A graph takes a number of colours.
pub(super) fn read(bytes: &[u8], colors: Option<u32>) -> Result<Model> {
    match (Document::new(bytes, &read_options())?.read()?.problem, colors) {
        (Problem::Model(model), _) => Ok(model),
        (Problem::Graph(graph), Some(colors)) => Ok(graph.model(colors)),
        (Problem::Graph(_), None) => Err(Error::Config("a graph needs --colors K".into())),
    }
}

/// A file as another solver gets it: decompressed, and otherwise as it is. It is converted only if
/// another format is `wanted`, or if it is a graph or XCSP 2, which become XCSP3.
pub(super) fn read_case(path: &Path, colors: Option<u32>, wanted: Option<Format>) -> Result<Case> {
    let bytes = fs::read(path)?;
    let document = Document::new(&bytes[..], &read_options())?;
    let text = document.text();
    let own = match text.trim_start().starts_with('<') {
        true => (!text.contains("<domains")).then_some(Format::Xcsp3),
        false if path.extension().is_some_and(|it| it == "mzn") => Some(Format::MiniZinc),
        false if document.is_flatzinc() => Some(Format::FlatZinc),
        false => document.is_cnf().then_some(Format::Cnf),
    };
    match (own, wanted) {
        (Some(own), None) => Case::new(own, text),
        // MiniZinc hands FlatZinc to a solver as it is.
        (Some(own @ Format::FlatZinc), Some(Format::MiniZinc)) => Case::new(own, text),
        (Some(own), Some(wanted)) if own == wanted => Case::new(own, text),
        (Some(own), Some(wanted)) => convert(Case::new(own, text)?.model(), wanted),
        (None, wanted) => convert(&read(&bytes, colors)?, wanted.unwrap_or(Format::Xcsp3)),
    }
}

/// The model as `forecheck convert` writes it.
pub(super) fn convert(model: &Model, format: Format) -> Result<Case> {
    let mut bytes = Vec::new();
    match format {
        Format::Xcsp3 => formats::write_xcsp3(model, &mut bytes)?,
        Format::FlatZinc => formats::write_flatzinc(model, &mut bytes)?,
        Format::Cnf => formats::write_cnf(model, &mut bytes)?,
        Format::MiniZinc => return Err(Error::Unsupported("converting to MiniZinc".into())),
    }
    Case::new(format, &String::from_utf8_lossy(&bytes))
}

/// The error, with the name of what it is about in front.
pub(super) fn named(name: &dyn Display, error: Error) -> Error {
    let message = format!("{name}: {error}");
    match error {
        Error::Io(error) => Error::Io(io::Error::new(error.kind(), message)),
        Error::Config(_) => Error::Config(message),
        _ => Error::Invalid(message),
    }
}

/// Names the file that an error is about.
pub(super) fn about<E: Into<Error>>(path: &Path) -> impl Fn(E) -> Error {
    move |error| named(&path.display(), error.into())
}

/// Writes a file, and any directory that it needs.
pub(super) fn save(path: &Path, contents: &[u8]) -> Result<()> {
    make_parent(path).and_then(|()| files::save(path, contents)).map_err(about(path))
}

pub(super) fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| match error.kind() {
        // It is a file that is in the way, and "File exists" would seem to be about `path`.
        io::ErrorKind::AlreadyExists => io::ErrorKind::NotADirectory.into(),
        _ => error,
    })
}
