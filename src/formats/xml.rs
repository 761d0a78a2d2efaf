//! A walk through an XML document, element by element, without building a tree.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use super::limits::Budget;
use super::place::{at, line_at};
use super::scanner::{Scanner, excerpt};
use crate::{Error, Result};

/// A document being read. Whoever is given an [`Element`] must read it to its end.
pub(super) struct Xml<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    /// Where an error is placed: at the last start tag, unless [`Xml::blame`] says otherwise.
    mark: usize,
    /// How many elements are open.
    depth: usize,
    nesting: Budget,
}

/// A start tag.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub name: &'a str,
    /// The name and the attributes.
    tag: &'a str,
    offset: usize,
    /// Written as `<name/>`, so that no end tag follows.
    closed: bool,
}

/// The character data at the start of an element.
pub(super) struct Text<'a> {
    content: Cow<'a, str>,
    source: &'a str,
    offset: usize,
}

impl<'a> Xml<'a> {
    /// The document that starts at a byte of `source`.
    pub fn new(source: &'a str, offset: usize, nesting: Budget) -> Xml<'a> {
        Xml { source, reader: Reader::from_str(&source[offset..]), mark: offset, depth: 0, nesting }
    }

    /// Has `read` read the next element, and gives its errors a line.
    pub fn element<T>(
        &mut self,
        read: impl FnOnce(&mut Self, Element<'a>) -> Result<T>,
    ) -> Result<T> {
        let missing = || Error::Invalid("there is no XML element".into());
        let result = self.next_tag(None).and_then(|root| read(self, root.ok_or_else(missing)?));
        result.map_err(|error| at(self.source, self.mark, error))
    }

    /// As [`Xml::element`], for an element that nothing may follow.
    pub fn document<T>(
        &mut self,
        read: impl FnOnce(&mut Self, Element<'a>) -> Result<T>,
    ) -> Result<T> {
        self.element(|xml, root| {
            let result = read(xml, root)?;
            match xml.next_tag(None)? {
                Some(extra) => Err(Error::Invalid(format!("<{}> follows the root", extra.name))),
                None => Ok(result),
            }
        })
    }

    /// The next child of `parent`, or `None` once at its end.
    pub fn child(&mut self, parent: Element<'a>) -> Result<Option<Element<'a>>> {
        if parent.closed { Ok(None) } else { self.next_tag(Some(parent)) }
    }

    /// The text of `element`, or else its first child.
    #[inline]
    pub fn content(&mut self, element: Element<'a>) -> Result<(Text<'a>, Option<Element<'a>>)> {
        let (text, child) = self.mixed(element)?;
        if child.is_some() {
            text.parse(|s| if s.more() { Err(s.expected("an element")) } else { Ok(()) })?;
        }
        Ok((text, child))
    }

    /// The text of `element` up to its next child, and that child, if any.
    pub fn mixed(&mut self, element: Element<'a>) -> Result<(Text<'a>, Option<Element<'a>>)> {
        let mut text =
            self.text_from(self.offset(), if element.closed { 0 } else { self.plain_len() });
        if element.closed {
            return Ok((text, None));
        }
        self.advance(text.content.len());
        loop {
            let offset = self.offset();
            match self.event()? {
                Event::End(_) => return Ok((text, None)),
                Event::Text(more) => text.content.to_mut().push_str(&more),
                Event::CData(more) => text.content.to_mut().push_str(&more),
                Event::GeneralRef(name) => text.content.to_mut().push(self.character(&name)?),
                Event::Eof => return Err(self.cut(element)),
                event => {
                    if let Some(child) = self.start(&event, offset) {
                        return Ok((text, Some(child)));
                    }
                }
            }
        }
    }

    /// The text of an element that may have no children.
    pub fn text(&mut self, element: Element<'a>) -> Result<Text<'a>> {
        match self.content(element)? {
            (text, None) => Ok(text),
            (_, Some(child)) => Err(child.unsupported_in(element)),
        }
    }

    /// The text of the next child, if that is just `open`, plain text and `close`.
    ///
    /// Large files are mostly such elements, and this is several times faster than three events.
    #[inline(always)]
    pub fn plain_child(
        &mut self,
        parent: Element<'a>,
        open: &str,
        close: &str,
    ) -> Option<Text<'a>> {
        if parent.closed {
            return None;
        }
        self.skip_space();
        let start = self.offset();
        let inside = self.reader.get_ref().strip_prefix(open.as_bytes())?;
        let len = memchr::memchr2(b'<', b'&', inside)?;
        *self.reader.get_mut() = inside[len..].strip_prefix(close.as_bytes())?;
        self.mark = start;
        Some(self.text_from(start + open.len(), len))
    }

    /// Passes over an element that says nothing about the solutions.
    pub fn skip(&mut self, element: Element<'a>) -> Result<()> {
        let outside = self.depth - usize::from(!element.closed);
        while self.depth > outside {
            if let Event::Eof = self.event()? {
                return Err(self.cut(element));
            }
        }
        Ok(())
    }

    /// Places the next error at `element`.
    pub fn blame(&mut self, element: Element<'a>) {
        self.mark = element.offset;
    }

    fn next_tag(&mut self, parent: Option<Element<'a>>) -> Result<Option<Element<'a>>> {
        loop {
            self.skip_space();
            let offset = self.offset();
            let stray = |text| Error::Invalid(format!("expected an element, found `{text}`"));
            match self.event()? {
                Event::End(_) => return Ok(None),
                Event::Eof => return parent.map_or(Ok(None), |parent| Err(self.cut(parent))),
                Event::GeneralRef(name) if self.character(&name)?.is_ascii_whitespace() => {}
                Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                    let line = self.source[offset..].lines().next().unwrap_or_default();
                    return Err(at(self.source, offset, stray(excerpt(line))));
                }
                Event::DocType(text) if text.contains("<!ATTLIST") => {
                    let error = Error::Unsupported("attributes declared in a DOCTYPE".into());
                    return Err(at(self.source, offset, error));
                }
                event => {
                    if let Some(element) = self.start(&event, offset) {
                        return Ok(Some(element));
                    }
                }
            }
        }
    }

    fn start(&mut self, event: &Event<'a>, offset: usize) -> Option<Element<'a>> {
        let (Event::Start(start) | Event::Empty(start)) = event else { return None };
        // Cut from the source again, so as to outlive the event.
        let tag = &self.source[offset + 1..][..start.len()];
        let name = &tag[..start.name().0.len()];
        self.mark = offset;
        Some(Element { name, tag, offset, closed: matches!(event, Event::Empty(_)) })
    }

    fn event(&mut self) -> Result<Event<'a>> {
        let offset = self.offset();
        let malformed = |error| Error::Invalid(format!("the XML is cut or malformed: {error}"));
        let event = self.reader.read_event();
        match event {
            Ok(Event::Start(_)) => {
                self.depth += 1;
                self.nesting.afford(self.depth)?;
            }
            Ok(Event::End(_)) => self.depth -= 1,
            _ => {}
        }
        event.map_err(|error| at(self.source, offset, malformed(error)))
    }

    /// What `&name;` stands for. A document's own entities are never expanded.
    fn character(&self, name: &quick_xml::events::BytesRef<'a>) -> Result<char> {
        let predefined = || quick_xml::escape::resolve_xml_entity(name)?.chars().next();
        name.resolve_char_ref().ok().flatten().or_else(predefined).ok_or_else(|| {
            let error = Error::Unsupported(format!("the XML entity &{};", excerpt(name)));
            at(self.source, self.offset(), error)
        })
    }

    fn cut(&self, open: Element<'a>) -> Error {
        let error = Error::Invalid(format!("the file is cut: it ends inside <{}>", open.name));
        at(self.source, self.source.trim_ascii_end().len(), error)
    }

    #[inline]
    fn text_from(&self, offset: usize, len: usize) -> Text<'a> {
        Text {
            content: Cow::Borrowed(&self.source[offset..offset + len]),
            source: self.source,
            offset,
        }
    }

    fn plain_len(&self) -> usize {
        memchr::memchr2(b'<', b'&', self.reader.get_ref()).unwrap_or(0)
    }

    #[inline]
    fn offset(&self) -> usize {
        self.source.len() - self.reader.get_ref().len()
    }

    /// Takes text from under the parser, which only ever rests between markup.
    fn advance(&mut self, count: usize) {
        let rest = self.reader.get_mut();
        *rest = &rest[count..];
    }

    #[inline]
    fn skip_space(&mut self) {
        let rest = self.reader.get_mut();
        *rest = rest.trim_ascii_start();
    }
}

impl<'a> Element<'a> {
    /// The values of the `wanted` attributes. Any other might change the meaning, and is refused,
    /// unless it is `ignored`.
    pub fn attributes<const N: usize>(
        &self,
        wanted: [&str; N],
        ignored: impl Fn(&str) -> bool,
    ) -> Result<[Option<&'a str>; N]> {
        let mut values = [None; N];
        if self.tag.len() == self.name.len() {
            return Ok(values);
        }
        for attribute in Attributes::new(self.tag, self.name.len()).with_checks(false) {
            let malformed = |why: &dyn std::fmt::Display| {
                Error::Invalid(format!("bad attribute in <{}>: {why}", self.name))
            };
            let attribute = attribute.map_err(|error| malformed(&error))?;
            let (key, Cow::Borrowed(value)) = (attribute.key.0, attribute.value) else {
                unreachable!("attributes are not unescaped")
            };
            match wanted.iter().position(|&name| name == key) {
                Some(i) if values[i].is_some() => return Err(malformed(&format!("`{key}` twice"))),
                Some(i) => values[i] = Some(value.trim_ascii()),
                None if ignored(key) || key.starts_with("xml") || key.starts_with("xsi:") => {}
                None => return Err(self.unsupported_attribute(key, value)),
            }
        }
        Ok(values)
    }

    /// The value of an attribute that must be there.
    pub fn required(&self, name: &str, value: Option<&'a str>) -> Result<&'a str> {
        value.ok_or_else(|| Error::Invalid(format!("<{}> has no `{name}`", self.name)))
    }

    pub fn unsupported_attribute(&self, key: &str, value: &str) -> Error {
        Error::Unsupported(format!("{key}=\"{}\" on <{}>", excerpt(value), self.name))
    }

    pub fn unsupported_in(&self, parent: Element<'_>) -> Error {
        Error::Unsupported(format!("<{}> in <{}>", self.name, parent.name))
    }
}

impl Text<'_> {
    pub fn as_str(&self) -> &str {
        &self.content
    }

    pub fn push(&mut self, more: &str) {
        self.content.to_mut().push_str(more);
    }

    pub fn is_blank(&self) -> bool {
        self.content.trim_ascii_start().is_empty()
    }

    /// Has `parse` scan the text, and places its error where it stopped.
    #[inline]
    pub fn parse<T>(&self, parse: impl FnOnce(&mut Scanner<'_>) -> Result<T>) -> Result<T> {
        let mut scanner = Scanner::new(&self.content);
        parse(&mut scanner).map_err(|error| self.place(scanner.position(), error))
    }

    #[cold]
    fn place(&self, position: usize, error: Error) -> Error {
        let position = position.min(self.content.trim_ascii_end().len());
        let line = line_at(self.source, self.offset) + line_at(&self.content, position) - 1;
        Error::AtLine { line, error: Box::new(error) }
    }
}
