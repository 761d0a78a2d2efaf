//! Writing pseudo-Boolean text quickly: Booleans, their names, and numbered constraints.

use std::io::{self, Write};
use std::ops::Not;
use std::path::PathBuf;

use crate::Result;
use crate::files::Draft;

/// Text goes to the file in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

/// Enough for a letter, a variable's number, a value, and a space.
const LONGEST_NAME: usize = 35;

/// The number of a constraint. Those of the problem count from 1, and the proof's go on from there.
pub(crate) type Id = u64;

/// A Boolean or its opposite.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Lit(u32);

impl Lit {
    /// The same literal of the Boolean that was named so many later.
    pub(super) fn later(self, count: usize) -> Lit {
        Lit(self.0 + 2 * count as u32)
    }

    pub(super) fn is_negative(self) -> bool {
        self.0 % 2 == 1
    }

    /// Itself, or if not `holds`, its opposite.
    pub(crate) fn signed(self, holds: bool) -> Lit {
        Lit(self.0 ^ u32::from(!holds))
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        self.signed(false)
    }
}

/// It has one size, since copying that takes less time than asking how much to copy.
struct Name {
    bytes: [u8; LONGEST_NAME],
    len: u8,
}

/// A file in the making. After a failed write it takes text and drops it.
pub(super) struct Sink {
    path: PathBuf,
    draft: Draft,
    failure: Option<io::Error>,
}

impl Sink {
    pub(super) fn create(path: PathBuf) -> Result<Sink> {
        match Draft::create(&path) {
            Ok(draft) => Ok(Sink { path, draft, failure: None }),
            Err(error) => Err(cannot_write(&path, &error)),
        }
    }

    fn finish(&mut self) -> Result<()> {
        self.draft.finish().map_err(|error| cannot_write(&self.path, &error))
    }
}

fn cannot_write(path: &std::path::Path, error: &io::Error) -> crate::Error {
    // Not the error's own kind: a closed pipe or an interruption is no harmless end here.
    let kind = match error.kind() {
        io::ErrorKind::BrokenPipe | io::ErrorKind::Interrupted => io::ErrorKind::Other,
        kind => kind,
    };
    io::Error::new(kind, format!("cannot write {}: {error}", path.display())).into()
}

pub(super) struct Text {
    sink: Sink,
    /// The file before this one.
    earlier: Option<Sink>,
    buffer: Vec<u8>,
    names: Vec<Name>,
    last: Id,
}

impl Text {
    pub(super) fn new(sink: Sink) -> Text {
        Text {
            sink,
            earlier: None,
            buffer: Vec::with_capacity(2 * PIECE),
            names: Vec::new(),
            last: 0,
        }
    }

    /// The Boolean that [`Text::name`] will make next.
    pub(super) fn next_boolean(&self) -> Lit {
        Lit(2 * self.names.len() as u32)
    }

    /// Makes a Boolean with a name such as `x3_7`.
    pub(super) fn name(&mut self, letter: u8, owner: usize, detail: i64) -> Lit {
        let (lit, mut name) = (self.next_boolean(), Name { bytes: [letter; LONGEST_NAME], len: 1 });
        let (mut first, mut second) = (itoa::Buffer::new(), itoa::Buffer::new());
        for byte in [first.format(owner as u32), "_", second.format(detail), " "].map(str::bytes) {
            for byte in byte {
                name.bytes[usize::from(name.len)] = byte;
                name.len += 1;
            }
        }
        self.names.push(name);
        lit
    }

    #[inline]
    pub(super) fn put(&mut self, words: &str) -> &mut Text {
        self.buffer.extend_from_slice(words.as_bytes());
        self
    }

    /// Like a literal, it ends with a space.
    #[inline]
    pub(super) fn number(&mut self, number: impl itoa::Integer) -> &mut Text {
        self.put(itoa::Buffer::new().format(number)).put(" ")
    }

    #[inline]
    pub(super) fn literal(&mut self, lit: Lit) -> &mut Text {
        let (name, start) = (&self.names[lit.0 as usize / 2], self.buffer.len());
        self.buffer.push(b'~');
        self.buffer.truncate(start + usize::from(lit.is_negative()));
        let end = self.buffer.len() + usize::from(name.len);
        self.buffer.extend_from_slice(&name.bytes);
        self.buffer.truncate(end);
        self
    }

    #[inline]
    pub(super) fn term(&mut self, coefficient: i128, lit: Lit) -> &mut Text {
        match i64::try_from(coefficient) {
            Ok(1) => self.put("1 "),
            Ok(short) => self.number(short),
            Err(_) => self.number(coefficient),
        }
        .literal(lit)
    }

    /// Terms with coefficient 1.
    #[inline]
    pub(super) fn each(&mut self, lits: impl IntoIterator<Item = Lit>) -> &mut Text {
        lits.into_iter().for_each(|lit| _ = self.put("1 ").literal(lit));
        self
    }

    pub(super) fn at_least(&mut self, degree: i128) -> &mut Text {
        match i64::try_from(degree) {
            Ok(short) => self.put(">= ").number(short),
            Err(_) => self.put(">= ").number(degree),
        }
    }

    /// The rest of a line that says that one of these is true.
    #[inline]
    pub(super) fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) -> Id {
        self.each(lits).put(">= 1").constraint()
    }

    /// The rest of a line that says that if `when` is true, all of these are.
    #[inline]
    pub(super) fn implies_all(
        &mut self,
        when: Lit,
        lits: impl ExactSizeIterator<Item = Lit>,
    ) -> &mut Text {
        let count = lits.len() as i128;
        self.term(count, !when).each(lits).at_least(count)
    }

    /// Ends a line that adds a constraint.
    #[inline]
    pub(super) fn constraint(&mut self) -> Id {
        self.end();
        self.last += 1;
        self.last
    }

    /// Ends any other line.
    #[inline]
    pub(super) fn end(&mut self) {
        self.put(";\n");
        if self.buffer.len() >= PIECE {
            self.send();
        }
    }

    /// The number of the last constraint.
    pub(super) fn last(&self) -> Id {
        self.last
    }

    #[cold]
    fn send(&mut self) {
        if self.sink.failure.is_none() {
            self.sink.failure = self.sink.draft.file.write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }

    /// Fails if any write has.
    pub(super) fn check(&self) -> Result<()> {
        self.sink.failure.as_ref().map_or(Ok(()), |error| Err(cannot_write(&self.sink.path, error)))
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.send();
        self.check()
    }

    /// Ends this file, and goes on in another.
    pub(super) fn continue_in(&mut self, sink: Sink) -> Result<()> {
        self.flush().map(|()| self.earlier = Some(std::mem::replace(&mut self.sink, sink)))
    }

    /// Gives the files their names.
    pub(super) fn finish(&mut self) -> Result<()> {
        self.flush()?;
        self.earlier.iter_mut().chain([&mut self.sink]).try_for_each(Sink::finish)
    }
}
