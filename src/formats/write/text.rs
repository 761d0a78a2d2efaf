//! Names and lists as text, for every writer.

/// A name as one word, fit for a comment.
pub(super) fn one_word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c.is_control(), "_")
}

/// The items with a separator between them.
pub(super) fn joined(
    items: impl IntoIterator<Item = impl std::fmt::Display>,
    separator: &str,
) -> String {
    use std::fmt::Write;
    let mut text = String::new();
    for (i, item) in items.into_iter().enumerate() {
        let _ = write!(text, "{}{item}", if i > 0 { separator } else { "" });
    }
    text
}
