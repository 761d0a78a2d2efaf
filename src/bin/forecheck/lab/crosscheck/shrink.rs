//! Cutting an XCSP3 file down while it still shows a fault, by delta debugging.
//!
//! It cuts the text and not the model, because a fault often depends on how a problem is written.

use std::ops::Range;

use forecheck::Result;
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::lab::storage::read;

type Span = Range<usize>;

/// An element of the file, with the white space before it.
struct Element {
    name: String,
    parent: String,
    span: Span,
}

/// Cuts constraints, members of groups, variables and tuples, until none can go or `runs` calls of
/// `still_fails` are spent. Only a file that we can read, with a constraint left, is tried.
pub fn shrink(
    text: &str,
    runs: u64,
    still_fails: impl FnMut(&str) -> Result<bool>,
) -> Result<String> {
    let mut shrinker = Shrinker { text: text.into(), runs, still_fails };
    loop {
        let before = shrinker.text.len();
        for parts in [constraints, members, unused_variables, tuples] {
            shrinker.cut(parts)?;
        }
        if shrinker.text.len() == before {
            return Ok(shrinker.text);
        }
    }
}

struct Shrinker<F> {
    text: String,
    runs: u64,
    still_fails: F,
}

impl<F: FnMut(&str) -> Result<bool>> Shrinker<F> {
    /// Tries the file without all of its parts, then without each half, each quarter and so on.
    fn cut(&mut self, parts_of: fn(&str) -> Vec<Span>) -> Result<()> {
        let mut parts = parts_of(&self.text);
        let mut size = parts.len();
        while size > 0 {
            let mut start = 0;
            while start < parts.len() && self.runs > 0 {
                let candidate = without(&self.text, &parts[start..parts.len().min(start + size)]);
                let candidate = without(&candidate, &empty_groups(&candidate));
                if self.fails(&candidate)? {
                    parts = parts_of(&candidate);
                    self.text = candidate;
                } else {
                    start += size;
                }
            }
            size = if size == 1 { 0 } else { size.div_ceil(2).min(parts.len()) };
        }
        Ok(())
    }

    fn fails(&mut self, candidate: &str) -> Result<bool> {
        if !read(candidate.as_bytes(), None).is_ok_and(|(_, model)| model.constraint_count() > 0) {
            return Ok(false);
        }
        self.runs -= 1;
        (self.still_fails)(candidate)
    }
}

/// `spans` are in order and do not overlap.
fn without(text: &str, spans: &[Span]) -> String {
    let starts = [0].into_iter().chain(spans.iter().map(|span| span.end));
    let ends = spans.iter().map(|span| span.start).chain([text.len()]);
    starts.zip(ends).map(|(start, end)| &text[start..end]).collect()
}

/// The elements that pass a test, in the order in which they end.
fn spans(text: &str, wanted: impl Fn(&Element) -> bool) -> Vec<Span> {
    let (mut reader, mut open, mut found) = (Reader::from_str(text), Vec::new(), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Start(_)) => {
                let name = text[start + 1..].split(|c: char| !c.is_alphanumeric()).next();
                open.push((name.unwrap_or_default(), text[..start].trim_end().len()));
            }
            Ok(Event::End(_)) => {
                let Some((name, start)) = open.pop() else { return found };
                let parent = open.last().map_or("", |parent| parent.0).into();
                let span = start..reader.buffer_position() as usize;
                let element = Element { name: name.into(), parent, span };
                found.extend(wanted(&element).then_some(element.span));
            }
            Ok(Event::Eof) | Err(_) => return found,
            Ok(_) => {}
        }
    }
}

fn constraints(text: &str) -> Vec<Span> {
    spans(text, |it| matches!(&it.parent[..], "constraints" | "block") && it.name != "block")
}

fn members(text: &str) -> Vec<Span> {
    spans(text, |it| it.name == "args")
}

fn empty_groups(text: &str) -> Vec<Span> {
    spans(text, |it| it.name == "group" && !text[it.span.clone()].contains("<args"))
}

/// The declarations whose name comes nowhere after them.
fn unused_variables(text: &str) -> Vec<Span> {
    let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && c != '_');
    spans(text, |it| {
        let id = words(&text[it.span.clone()]).skip_while(|&word| word != "id").skip(1);
        let id = id.into_iter().find(|word| !word.is_empty());
        it.parent == "variables" && !words(&text[it.span.end..]).any(|word| Some(word) == id)
    })
}

fn tuples(text: &str) -> Vec<Span> {
    let tables = spans(text, |it| matches!(&it.name[..], "supports" | "conflicts"));
    let tuples_of = |table: Span| {
        let starts = text[table.clone()].match_indices('(').map(move |(at, _)| table.start + at);
        starts.filter_map(|start| Some(start..start + text[start..].find(')')? + 1))
    };
    let mut tuples: Vec<Span> = tables.into_iter().flat_map(tuples_of).collect();
    // A bracket in a comment could make two overlap.
    tuples.dedup_by(|next, last| next.start < last.end);
    tuples
}
