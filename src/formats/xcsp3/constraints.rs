//! `<constraints>`: blocks, and the groups and slides that post one template many times.

use super::reader::{Reader, is_remark, plain};
use crate::formats::expression::List;
use crate::formats::scanner::Scanner;
use crate::formats::xml::{Element, Xml};
use crate::{Error, Result};

/// A `<list>` of a slide.
struct Track {
    items: List,
    offset: usize,
    collect: Option<usize>,
}

impl Reader {
    pub(super) fn constraints<'a>(
        &mut self,
        xml: &mut Xml<'a>,
        section: Element<'a>,
    ) -> Result<()> {
        let mut open = vec![plain(section)?];
        while let Some(&parent) = open.last() {
            self.has_gap.set(false);
            match xml.child(parent)? {
                None => drop(open.pop()),
                Some(element) => match element.name {
                    "block" => open.push(plain(element)?),
                    "group" => self.group(xml, plain(element)?)?,
                    "slide" => self.slide(xml, element)?,
                    _ => {
                        let mut template = self.template(xml, element)?;
                        xml.blame(element);
                        self.post(&mut template, &List::default())?;
                    }
                },
            }
        }
        Ok(())
    }

    fn group<'a>(&mut self, xml: &mut Xml<'a>, group: Element<'a>) -> Result<()> {
        let Some(first) = xml.child(group)? else { return Ok(()) };
        let mut template = self.template(xml, first)?;
        let (states, numbered) = (template.state_parameters(), template.parameters);
        let mut args = List::default();
        loop {
            let text = match xml.plain_child(group, "<args>", "</args>") {
                Some(text) => text,
                None => match xml.child(group)? {
                    Some(child) if child.name == "args" => xml.text(plain(child)?)?,
                    Some(child) => return Err(child.unsupported_in(group)),
                    None => return Ok(()),
                },
            };
            args.clear();
            text.parse(|text| match template.open_diagram() {
                Some(diagram) => self.arguments_with_transitions(text, &mut args, diagram),
                None if states.is_empty() => args.parse(text, self),
                None => self.arguments_with_states(text, &mut args, (&states, numbered)),
            })?;
            self.post(&mut template, &args)?;
        }
    }

    fn slide<'a>(&mut self, xml: &mut Xml<'a>, slide: Element<'a>) -> Result<()> {
        let circular = match slide.attributes(["circular"], is_remark)? {
            [None | Some("false" | "0")] => false,
            [Some("true" | "1")] => true,
            [Some(other)] => return Err(slide.unsupported_attribute("circular", other)),
        };
        let mut tracks = Vec::new();
        let mut template = loop {
            match xml.child(slide)? {
                Some(list) if list.name == "list" => {
                    let [offset, collect] = list.attributes(["offset", "collect"], is_remark)?;
                    let (offset, collect) = (positive(offset)?.unwrap_or(1), positive(collect)?);
                    tracks.push(Track { items: self.list(&xml.text(list)?)?, offset, collect });
                }
                Some(constraint) if !tracks.is_empty() => break self.template(xml, constraint)?,
                _ => {
                    return Err(Error::Invalid(
                        "<slide> needs a <list> and then a constraint".into(),
                    ));
                }
            }
        };
        if let Some(extra) = xml.child(slide)? {
            return Err(extra.unsupported_in(slide));
        }
        xml.blame(slide);

        // A lone list gives the template all its arguments.
        let usual = if tracks.len() == 1 { template.parameters.max(1) } else { 1 };
        let width = |track: &Track| track.collect.unwrap_or(usual);
        let windows = |track: &Track| match track.items.len() {
            len if circular => len.div_ceil(track.offset),
            len => len.checked_sub(width(track)).map_or(0, |spare| spare / track.offset + 1),
        };
        if tracks.iter().any(|track| windows(track) < windows(&tracks[0])) {
            return Err(Error::Invalid(
                "a <list> of this <slide> runs out before the first".into(),
            ));
        }
        self.terms.afford(windows(&tracks[0]).saturating_mul(template.least_terms()))?;
        let mut args = List::default();
        for window in 0..windows(&tracks[0]) {
            args.clear();
            for track in &tracks {
                for i in (window * track.offset..).take(width(track)) {
                    let item = track.items.item(i % track.items.len());
                    self.terms
                        .afford(args.pieces().len().saturating_add(item.len().max(width(track))))?;
                    args.push(item);
                }
            }
            self.terms.spend(args.len().saturating_sub(template.least_terms()))?;
            self.post(&mut template, &args)?;
        }
        Ok(())
    }
}

fn positive(attribute: Option<&str>) -> Result<Option<usize>> {
    let Some(text) = attribute else { return Ok(None) };
    let number = text.parse().ok().filter(|&number| number > 0);
    number.map(Some).ok_or_else(|| Scanner::new(text).expected("a positive integer"))
}
