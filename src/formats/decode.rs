//! From bytes to text: decompression, encodings and line ends.

use std::io::{self, Read};

use encoding_rs::Encoding;
use liblzma::stream::{Action, CONCATENATED, Status, Stream};

use super::binary_graph;
use super::limits::{Budget, ReadOptions};
use crate::{Error, Result};

/// Download tools sometimes compress an archive again; only a quine goes deeper than this.
const MOST_LAYERS: usize = 4;

/// Everything in `source`, as UTF-8 without a byte-order mark, in which each line ends with `\n`.
pub(super) fn text(source: &mut dyn Read, options: &ReadOptions) -> Result<String> {
    let budget = options.bytes();
    let mut bytes = drain(source, 1 << 18, &budget)?;
    for _ in 0..MOST_LAYERS {
        let guess = bytes.len().saturating_mul(24).min(1 << 26);
        let (name, inflated) = match bytes[..] {
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz", unxz(&bytes, guess, &budget)),
            _ if is_lzma(&bytes) => ("lzma", unxz(&bytes, guess, &budget)),
            [0x1f, 0x8b, ..] => {
                let mut decoder = flate2::bufread::MultiGzDecoder::new(&bytes[..]);
                ("gzip", drain(&mut decoder, guess, &budget))
            }
            [b'B', b'Z', b'h', ..] => {
                let mut decoder = bzip2::bufread::MultiBzDecoder::new(&bytes[..]);
                ("bzip2", drain(&mut decoder, guess, &budget))
            }
            [b'P', b'K', 3, 4, ..] => return Err(Error::Unsupported("a zip archive".into())),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => return Err(Error::Unsupported("zstd input".into())),
            _ => {
                let bytes = binary_graph::as_text(&bytes, &budget)?.unwrap_or(bytes);
                return unicode(bytes).map(with_newlines).map(with_plain_spaces);
            }
        };
        bytes = inflated.map_err(|error| match error {
            Error::Io(why) => Error::Invalid(format!("the {name} data is cut or corrupt: {why}")),
            other => other,
        })?;
    }
    Err(Error::Limit(format!("{MOST_LAYERS} or more layers of compression")))
}

fn drain(source: &mut dyn Read, guess: usize, budget: &Budget) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(guess);
    loop {
        let room = (bytes.capacity() - bytes.len()) as u64;
        let ended = (source.take(room).read_to_end(&mut bytes)? as u64) < room;
        budget.afford(bytes.len())?;
        if ended {
            return Ok(bytes);
        }
        grow(&mut bytes, budget);
    }
}

/// Makes room, but never for more than it takes to see that the limit is passed.
fn grow(bytes: &mut Vec<u8>, budget: &Budget) {
    let to_limit = (budget.left() - bytes.len()).saturating_add(1);
    let ample = bytes.len().saturating_mul(7).max(1 << 16);
    bytes.reserve_exact(if ample > to_limit / 4 { to_limit } else { ample });
}

/// The lzma format has no magic number, but no text looks like its header.
fn is_lzma(bytes: &[u8]) -> bool {
    let [properties, _, _, _, _, _, _, _, _, _, a, b, c, ..] = *bytes else { return false };
    let size_is_sane = matches!([a, b, c], [0, 0, 0] | [0xff, 0xff, 0xff]);
    properties < 225 && size_is_sane && bytes[1] == 0 && bytes.get(13).is_none_or(|&b| b == 0)
}

/// Decodes xz or lzma streams straight into the result, which `Read` would first fill with zeros.
fn unxz(mut input: &[u8], guess: usize, budget: &Budget) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(guess);
    while !input.is_empty() {
        // The xz decoder itself goes on to the next stream, past any padding.
        let flags = if input[0] == 0xfd { CONCATENATED } else { 0 };
        let mut stream = Stream::new_auto_decoder(u64::MAX, flags).map_err(io::Error::from)?;
        loop {
            let rest = &input[stream.total_in() as usize..];
            let status = stream.process_vec(rest, &mut bytes, Action::Finish);
            budget.afford(bytes.len())?;
            match status.map_err(io::Error::from)? {
                Status::StreamEnd => break,
                _ if bytes.len() == bytes.capacity() => grow(&mut bytes, budget),
                Status::Ok => {}
                _ => return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into()),
            }
        }
        input = &input[stream.total_in() as usize..];
    }
    Ok(bytes)
}

fn unicode(mut bytes: Vec<u8>) -> Result<String> {
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(Error::Unsupported("UTF-32".into())),
        [0xff, 0xfe, ..] => utf16(&bytes[2..], u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(&bytes[2..], u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => {
            while bytes.starts_with("\u{feff}".as_bytes()) {
                bytes.drain(..3);
            }
            Ok(String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes())))
        }
    }
}

/// Text in the code page that its XML declaration names. The syntax of every format is ASCII, so
/// any other can pass as Latin-1.
fn legacy(bytes: &[u8]) -> String {
    let declared = || {
        let declaration =
            bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&b| b == b'>').next()?;
        let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
        let label = rest.split(|&byte| matches!(byte, b'"' | b'\'')).nth(1)?;
        let encoding = Encoding::for_label(label).filter(|found| found.is_ascii_compatible())?;
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    };
    declared().map_or_else(|| bytes.iter().copied().map(char::from).collect(), String::from)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.ok().filter(|_| odd.is_empty());
    text.ok_or_else(|| Error::Invalid("the UTF-16 text is cut or corrupt".into()))
}

/// The `\r` of a `\r\n` is just white space to the readers, but a lone one ends a line.
fn with_newlines(text: String) -> String {
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).all(|i| bytes.get(i + 1) == Some(&b'\n')) {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Pasted text brings no-break spaces and their like, which would pass for part of a name.
fn with_plain_spaces(text: String) -> String {
    let is_odd_space =
        |c: char| !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    if text.is_ascii() { text } else { text.replace(is_odd_space, " ") }
}
