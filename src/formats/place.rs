//! Where in a text an error is.

use crate::Error;

/// Places an error at a byte of `text`, unless it already has a place.
#[cold]
pub(super) fn at(text: &str, offset: usize, error: Error) -> Error {
    match error {
        Error::AtLine { .. } => error,
        _ => Error::AtLine { line: line_at(text, offset), error: Box::new(error) },
    }
}

pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count()
}
