//! JSON values that are parsed when they are visited.
//!
//! A tree of the whole file would take many times its size before any limit could be checked.

use std::fmt;

use serde::Deserializer as _;
use serde::de::{Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::formats::at;
use crate::formats::scanner::excerpt;
use crate::{Error, Result};

/// A well-formed value in a file.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    file: &'a str,
    /// A slice of `file`.
    pub text: &'a str,
}

impl<'a> Node<'a> {
    /// Checks the syntax of the whole file.
    pub fn root(file: &'a str) -> Result<Node<'a>> {
        match serde_json::from_str::<&RawValue>(file) {
            Ok(raw) => Ok(Node { file, text: raw.get() }),
            Err(error) => Err(malformed(&error)),
        }
    }

    pub fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    /// A string that has no escapes, as no name or keyword does.
    pub fn word(self) -> Result<&'a str> {
        let inner = self.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inner.filter(|word| !word.contains('\\')).ok_or_else(|| self.is_not("a name"))
    }

    /// Visits each element of an array. An error is given the line of its element.
    pub fn elements(self, mut visit: impl FnMut(Node<'a>) -> Result<()>) -> Result<()> {
        if !self.is_array() {
            return Err(self.is_not("an array"));
        }
        self.children(&mut |_, element| visit(element))
    }

    /// Visits each key and value of an object, likewise.
    pub fn members(self, mut visit: impl FnMut(&'a str, Node<'a>) -> Result<()>) -> Result<()> {
        if !self.is_object() {
            return Err(self.is_not("an object"));
        }
        self.children(&mut visit)
    }

    /// The members of an object that have these keys. Any other is passed over.
    pub fn fields<const N: usize>(self, keys: [&'static str; N]) -> Result<[Field<'a>; N]> {
        let mut fields = keys.map(|key| Field { key, value: None });
        self.members(|key, value| {
            let field = fields.iter_mut().find(|field| field.key == key);
            match field.and_then(|field| field.value.replace(value)) {
                Some(_) => Err(Error::Invalid(format!("`{key}` is given twice"))),
                None => Ok(()),
            }
        })?;
        Ok(fields)
    }

    /// The elements of an array of at most `N`.
    pub fn few<const N: usize>(self) -> Result<[Option<Node<'a>>; N]> {
        let mut found = [None; N];
        let mut places = found.iter_mut();
        self.elements(|element| {
            let too_long = || self.is_not(&format!("at most {N} elements"));
            *places.next().ok_or_else(too_long)? = Some(element);
            Ok(())
        })?;
        Ok(found)
    }

    #[cold]
    pub fn is_not(self, what: &str) -> Error {
        let first_line = self.text.lines().next().unwrap_or_default();
        self.place(Error::Invalid(format!("expected {what}, found `{}`", excerpt(first_line))))
    }

    /// Gives an error this value's line, unless it has one.
    #[cold]
    pub fn place(self, error: Error) -> Error {
        at(self.file, self.text.as_ptr().addr() - self.file.as_ptr().addr(), error)
    }

    fn children(self, visit: &mut dyn FnMut(&'a str, Node<'a>) -> Result<()>) -> Result<()> {
        let mut children = Children { file: self.file, visit, failure: None };
        match Deserializer::from_str(self.text).deserialize_any(&mut children) {
            Ok(()) => Ok(()),
            Err(error) => Err(children.failure.unwrap_or_else(|| self.place(invalid(&error)))),
        }
    }
}

/// A member that an object may have.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    key: &'static str,
    pub value: Option<Node<'a>>,
}

impl<'a> Field<'a> {
    pub fn required(self) -> Result<Node<'a>> {
        let missing = || Error::Invalid(format!("JSON FlatZinc needs `{}` here", self.key));
        self.value.ok_or_else(missing)
    }
}

/// Hands each child of an array or an object to `visit`. Those of an array have empty keys.
struct Children<'a, 'v> {
    file: &'a str,
    visit: &'v mut dyn FnMut(&'a str, Node<'a>) -> Result<()>,
    /// Kept here because serde's errors can carry only text.
    failure: Option<Error>,
}

impl<'a> Children<'a, '_> {
    /// Whether the visit went well.
    fn offer(&mut self, key: Option<&'a RawValue>, value: &'a RawValue) -> bool {
        let node = |raw: &'a RawValue| Node { file: self.file, text: raw.get() };
        let (key, value) = (key.map_or(Ok(""), |key| node(key).word()), node(value));
        let visited = key.and_then(|key| (self.visit)(key, value));
        self.failure = visited.err().map(|error| value.place(error));
        self.failure.is_none()
    }
}

impl<'a> Visitor<'a> for &mut Children<'a, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> std::result::Result<(), A::Error> {
        while let Some(element) = array.next_element()? {
            if !self.offer(None, element) {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> std::result::Result<(), A::Error> {
        while let Some((key, value)) = object.next_entry()? {
            if !self.offer(Some(key), value) {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

fn malformed(error: &serde_json::Error) -> Error {
    Error::AtLine { line: error.line(), error: Box::new(invalid(error)) }
}

/// The message, without the place that serde_json puts at its end.
fn invalid(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let what = message.split(" at line ").next().unwrap_or_default();
    Error::Invalid(format!("malformed JSON: {what}"))
}
