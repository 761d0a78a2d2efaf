//! Global constraints, each as the element of XCSP3-core that has its name.

use super::terms::{Seen, shifted};
use super::{Writer, bracketed, element, is_small};
use crate::formats::write::tabulate::TruthTable;
use crate::formats::write::text::joined;
use crate::model::{Cells, Constraint, Global, Index, Task, Test};
use crate::{Automaton, Condition, Expr, Op, Result};

impl Writer<'_> {
    pub(super) fn global(&mut self, global: &Global, constraint: &Constraint) -> Result<()> {
        if is_too_short(global) && is_small(self.model, constraint) {
            let table = self.tabulated(&TruthTable::new(self.model, constraint)?);
            self.line(&table);
            return Ok(());
        }
        let tag = match global {
            Global::Channel { list, other, .. } if list.len() > other.len() => {
                return self.contradiction();
            }
            Global::Element { cells, .. } if cells.len() == 0 => return self.contradiction(),
            Global::Cardinality { list, occurs, closed } if !has_plain_occurs(occurs) => {
                return self.counts(list, occurs, *closed);
            }
            Global::NoOverlap { zero_ignored: false, .. } => "noOverlap zeroIgnored=\"false\"",
            _ => global.kind(),
        };
        let children = self.children(global, &mut Seen::default())?;
        self.line(&element(tag, &children.join(" ")));
        Ok(())
    }

    fn children(&mut self, global: &Global, seen: &mut Seen) -> Result<Vec<String>> {
        let list = |items: String| element("list", &items);
        let mut children = match global {
            Global::AllDifferent { list: terms, except } if except.is_empty() => {
                vec![self.expressions(terms, seen)?]
            }
            Global::AllDifferent { list: terms, except }
            | Global::AllEqual { list: terms, except } => {
                vec![
                    list(self.variables(terms, seen)?),
                    unless_empty("except", joined(except, " ")),
                ]
            }
            Global::AllDifferentLists { lists, except } => {
                let except = except.iter().map(bracketed).collect();
                vec![self.lists(lists, seen)?, unless_empty("except", except)]
            }
            Global::Ordered { list: terms, lengths, op } => vec![
                list(self.variables(terms, seen)?),
                unless_empty("lengths", self.uniform(lengths, seen)?.join(" ")),
                element("operator", op.name()),
            ],
            Global::Lex { lists, op } => {
                vec![self.lists(lists, seen)?, element("operator", op.name())]
            }
            Global::Precedence { list: terms, values, covered } => vec![
                list(self.variables(terms, seen)?),
                element(&flagged("values", "covered", *covered), &joined(values, " ")),
            ],
            Global::Regular { list: terms, automaton } => {
                vec![list(self.variables(terms, seen)?), transitions(automaton)]
            }
            Global::Sum { list, condition } => {
                vec![self.weighted(list, seen)?, self.condition(condition, seen)?]
            }
            Global::Count { list: terms, values, condition } => vec![
                list(self.variables(terms, seen)?),
                element("values", &self.uniform(values, seen)?.join(" ")),
                self.condition(condition, seen)?,
            ],
            Global::NValues { list: terms, except, condition } => vec![
                list(self.variables(terms, seen)?),
                unless_empty("except", joined(except, " ")),
                self.condition(condition, seen)?,
            ],
            Global::Cardinality { list: terms, occurs, closed } => {
                let terms = list(self.variables(terms, seen)?);
                let values = self.uniform(occurs.iter().map(|(value, _)| value), seen)?.join(" ");
                let values = element(&flagged("values", "closed", *closed), &values);
                vec![terms, values, element("occurs", &self.occurs(occurs, seen)?)]
            }
            Global::Extremum { list: terms, condition, .. } => {
                vec![list(self.expressions(terms, seen)?), self.condition(condition, seen)?]
            }
            Global::Element { cells, indices, condition } => {
                self.element(cells, indices, condition, seen)?
            }
            Global::Channel { list, start, other, other_start } => {
                self.channel((list, *start), (other, *other_start), seen)?
            }
            Global::ChannelValue { list: terms, start, value } => {
                // Its list must be of 0 and 1.
                let truth = |term: &Expr| match self.is_boolean(term) {
                    true => term.clone(),
                    false => term.clone().equals(1),
                };
                let truths: Vec<Expr> = terms.iter().map(truth).collect();
                self.require_values(terms)?;
                let value = self.place(value, *start, terms.len(), seen)?;
                vec![list(self.variables(&truths, seen)?), element("value", &value)]
            }
            Global::Circuit { list: terms, start, size } => vec![
                list(self.places(terms, (*start, terms.len()), seen)?),
                unless_empty("size", self.uniform(size, seen)?.concat()),
            ],
            Global::NoOverlap { boxes, .. } => self.boxes(boxes, seen)?,
            Global::Cumulative { tasks, limit } => self.tasks(tasks, limit, seen)?,
            Global::BinPacking { list: terms, sizes, condition } => vec![
                list(self.variables(terms, seen)?),
                element("sizes", &joined(sizes, " ")),
                self.condition(condition, seen)?,
            ],
            Global::BinLoads { list: terms, sizes, start, loads } => vec![
                list(self.places(terms, (*start, loads.len()), seen)?),
                element("sizes", &joined(sizes, " ")),
                self.loads(loads, seen)?,
            ],
        };
        children.retain(|child| !child.is_empty());
        Ok(children)
    }

    fn is_boolean(&self, term: &Expr) -> bool {
        let bounds = term.as_var().and_then(|var| self.spelling.integers(var).bounds());
        bounds == Some((0, 1))
    }

    /// Requires each term to have a value, as a global constraint does of its own.
    fn require_values(&mut self, terms: &[Expr]) -> Result<()> {
        let mut partial = terms.iter().filter(|term| term.is_partial());
        partial.try_for_each(|term| self.variable(term, &mut Seen::default()).map(drop))
    }

    fn lists(&mut self, lists: &[Vec<Expr>], seen: &mut Seen) -> Result<String> {
        let lists = lists.iter().map(|list| Ok(element("list", &self.variables(list, seen)?)));
        Ok(lists.collect::<Result<Vec<_>>>()?.join(" "))
    }

    fn occurs(&mut self, occurs: &[(Expr, Condition)], seen: &mut Seen) -> Result<String> {
        let exact: Option<Vec<&Expr>> = occurs.iter().map(|(_, is)| exactly(is)).collect();
        if let Some(numbers) = exact {
            return Ok(self.uniform(numbers.iter().copied(), seen)?.join(" "));
        }
        let intervals = occurs.iter().filter_map(|(_, is)| interval(is));
        Ok(joined(intervals.map(|(least, most)| format!("{least}..{most}")), " "))
    }

    /// A cardinality whose conditions `<occurs>` cannot hold, as a count for each.
    fn counts(&mut self, list: &[Expr], occurs: &[(Expr, Condition)], closed: bool) -> Result<()> {
        let each = occurs.iter().map(|(value, is)| (vec![value.clone()], is.clone()));
        let all = occurs.iter().map(|(value, _)| value.clone()).collect();
        let all = closed.then_some((all, Condition::equals(list.len() as i64)));
        each.chain(all).try_for_each(|(values, condition)| {
            let count = Global::Count { list: list.to_vec(), values, condition };
            self.constraints(&[Constraint::Global(count.into())])
        })
    }

    fn element(
        &mut self,
        cells: &Cells,
        indices: &[Index],
        condition: &Condition,
        seen: &mut Seen,
    ) -> Result<Vec<String>> {
        let cells = match cells {
            Cells::Terms(terms) => self.uniform(terms, seen)?,
            Cells::Constants(constants) => constants.values().iter().map(i64::to_string).collect(),
        };
        let cells = match indices {
            [_, columns] => {
                element("matrix", &cells.chunks(columns.len).map(bracketed).collect::<String>())
            }
            _ => element("list", &cells.join(" ")),
        };
        let places =
            indices.iter().map(|index| self.place(&index.term, index.start, index.len, seen));
        let places = element("index", &places.collect::<Result<Vec<_>>>()?.join(" "));
        let wanted = match exactly(condition) {
            Some(value) => element("value", &self.operand(value, seen)?),
            None => self.condition(condition, seen)?,
        };
        Ok(vec![cells, places, wanted])
    }

    fn channel(
        &mut self,
        (list, start): (&[Expr], i64),
        (other, other_start): (&[Expr], i64),
        seen: &mut Seen,
    ) -> Result<Vec<String>> {
        let forth = element("list", &self.places(list, (other_start, other.len()), seen)?);
        let back = if (list, start) == (other, other_start) {
            return Ok(vec![forth]);
        } else if list.len() == other.len() {
            self.places(other, (start, list.len()), seen)?
        } else {
            // A term that is not pointed at may have any value.
            let other: Vec<Expr> = other.iter().map(|term| shifted(term, start)).collect();
            self.variables(&other, seen)?
        };
        Ok(vec![forth, element("list", &back)])
    }

    fn boxes(&mut self, boxes: &[Vec<(Expr, Expr)>], seen: &mut Seen) -> Result<Vec<String>> {
        let sides = || boxes.iter().flatten();
        let origins = self.each_variable(sides().map(|side| &side.0), seen)?;
        let lengths = self.uniform(sides().map(|side| &side.1), seen)?;
        let child = |tag, items: Vec<String>| match boxes.first().map_or(0, Vec::len) {
            0 | 1 => element(tag, &items.join(" ")),
            dimensions => {
                element(tag, &items.chunks(dimensions).map(bracketed).collect::<String>())
            }
        };
        Ok(vec![child("origins", origins), child("lengths", lengths)])
    }

    fn tasks(&mut self, tasks: &[Task], limit: &Expr, seen: &mut Seen) -> Result<Vec<String>> {
        let origins = self.each_variable(tasks.iter().map(|task| &task.origin), seen)?;
        let lengths = self.uniform(tasks.iter().map(|task| &task.length), seen)?;
        let heights = self.uniform(tasks.iter().map(|task| &task.height), seen)?;
        Ok(vec![
            element("origins", &origins.join(" ")),
            element("lengths", &lengths.join(" ")),
            element("heights", &heights.join(" ")),
            self.condition(&Condition::at_most(limit), seen)?,
        ])
    }

    fn loads(&mut self, loads: &[Condition], seen: &mut Seen) -> Result<String> {
        for (tag, op) in [("loads", Op::Eq), ("limits", Op::Le)] {
            let operands: Option<Vec<&Expr>> = loads.iter().map(|is| operand(is, op)).collect();
            if let Some(operands) = operands {
                return Ok(element(tag, &self.uniform(operands.iter().copied(), seen)?.join(" ")));
            }
        }
        let tests: Result<String> = loads.iter().map(|load| self.test(load, seen)).collect();
        Ok(element("conditions", &tests?))
    }
}

/// Whether one of its lists is shorter than the grammar of XCSP3 allows.
fn is_too_short(global: &Global) -> bool {
    use Global::*;
    match global {
        AllDifferentLists { lists, .. } | Lex { lists, .. } => {
            lists.len() < 2 || lists[0].len() < 2
        }
        Precedence { list, values, .. } => list.len() < 2 || values.len() < 2,
        Regular { list, automaton } => {
            list.len() < 2 || automaton.transitions.is_empty() || automaton.accepting.is_empty()
        }
        Count { list, values, .. } => list.len() < 2 || values.is_empty(),
        Cardinality { list, occurs, .. } => list.len() < 2 || occurs.is_empty(),
        Element { cells, .. } => cells.len() < 2,
        NoOverlap { boxes, .. } => boxes.len() < 2,
        Cumulative { tasks, .. } => tasks.len() < 2,
        BinLoads { list, loads, .. } => list.len() < 2 || loads.is_empty(),
        AllDifferent { list, .. }
        | AllEqual { list, .. }
        | Ordered { list, .. }
        | Sum { list, .. }
        | NValues { list, .. }
        | Extremum { list, .. }
        | Channel { list, .. }
        | ChannelValue { list, .. }
        | Circuit { list, .. }
        | BinPacking { list, .. } => list.len() < 2,
    }
}

fn has_plain_occurs(occurs: &[(Expr, Condition)]) -> bool {
    occurs.iter().all(|(_, is)| exactly(is).is_some())
        || occurs.iter().all(|(_, is)| interval(is).is_some())
}

fn operand(condition: &Condition, op: Op) -> Option<&Expr> {
    condition.operand().filter(|_| matches!(condition.0, Test::Compare(own, _) if own == op))
}

fn exactly(condition: &Condition) -> Option<&Expr> {
    operand(condition, Op::Eq)
}

/// The least and the greatest number that a condition allows, if it allows all between.
fn interval(condition: &Condition) -> Option<(i64, i64)> {
    match &condition.0 {
        Test::Within(values) if values.ranges().count() == 1 => values.bounds(),
        _ => exactly(condition)?.as_constant().map(|number| (number, number)),
    }
}

fn transitions(automaton: &Automaton) -> String {
    let arcs =
        automaton.transitions.iter().map(|(from, label, to)| format!("(q{from},{label},q{to})"));
    let accepting = joined(automaton.accepting.iter().map(|state| format!("q{state}")), " ");
    let start = format!("q{}", automaton.start);
    [("transitions", arcs.collect()), ("start", start), ("final", accepting)]
        .map(|(tag, content)| element(tag, &content))
        .join(" ")
}

fn flagged(tag: &str, key: &str, is_set: bool) -> String {
    if is_set { format!("{tag} {key}=\"true\"") } else { tag.into() }
}

fn unless_empty(tag: &str, content: String) -> String {
    if content.is_empty() { content } else { element(tag, &content) }
}
