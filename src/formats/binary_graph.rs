//! The binary form of a DIMACS graph (`.col.b`, `.clq.b`), which is read by way of its text form.
//!
//! Its first line is the length of a preamble, which holds the comments and the `p` line. Then
//! comes the lower triangle of the adjacency matrix, diagonal included. Each row is padded to whole
//! bytes, and the first column is a byte's highest bit.

use std::io::Write;

use super::limits::Budget;
use crate::{Error, Result};

/// The same graph as text, or `None` if the bytes do not begin as a binary graph does.
pub(super) fn as_text(bytes: &[u8], budget: &Budget) -> Result<Option<Vec<u8>>> {
    let Some((length, rest)) = preamble_length(bytes) else { return Ok(None) };
    let (preamble, mut matrix) = rest.split_at_checked(length).ok_or_else(|| fault("is cut"))?;
    let vertices = vertex_count(preamble).ok_or_else(|| fault("has no `p edge` line"))?;

    // An empty line stands for the first, so that the others keep their numbers.
    let mut text = [b"\n", preamble, b"\n"].concat();
    for a in 0..vertices {
        let row = matrix.split_off(..a / 8 + 1).ok_or_else(|| fault("is cut"))?;
        for b in (0..=a).filter(|b| row[b / 8] & (0x80 >> (b % 8)) != 0) {
            writeln!(text, "e {} {}", a + 1, b + 1)?;
        }
        budget.afford(text.len())?;
    }
    if !matrix.trim_ascii().is_empty() {
        return Err(fault(&format!("goes on after the rows of its {vertices} vertices")));
    }
    Ok(Some(text))
}

/// The number on the first line and what follows that line, if it is a comment or a `p` line.
fn preamble_length(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let end = bytes.iter().position(|&byte| !matches!(byte, b'0'..=b'9' | b' ' | b'\r'))?;
    let (first_line, rest @ [b'\n', b'c' | b'p', ..]) = bytes.split_at(end) else { return None };
    Some((str::from_utf8(first_line).ok()?.trim().parse().ok()?, &rest[1..]))
}

fn vertex_count(preamble: &[u8]) -> Option<usize> {
    let line = preamble.split(|&byte| byte == b'\n').find(|line| line.starts_with(b"p"))?;
    str::from_utf8(line).ok()?.split_ascii_whitespace().nth(2)?.parse().ok()
}

fn fault(why: &str) -> Error {
    Error::Invalid(format!("the binary DIMACS graph {why}"))
}
