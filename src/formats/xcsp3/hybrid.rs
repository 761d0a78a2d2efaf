//! Hybrid tables, whose cells are conditions such as `≠3`, `2..5`, `{1,4}` or `≤c0+1`.

use super::extension::Relation;
use super::reader::Reader;
use crate::formats::expression::{self, List, Piece};
use crate::formats::scanner::Scanner;
use crate::model::Term;
use crate::{Error, Op, Result, Var};

pub(super) const SIGNS: [(&str, Op); 8] = [
    ("=", Op::Eq),
    ("≠", Op::Ne),
    ("≤", Op::Le),
    ("≥", Op::Ge),
    ("﹤", Op::Lt),
    ("﹥", Op::Gt),
    ("<", Op::Lt),
    (">", Op::Gt),
];

impl Reader {
    /// Reads tuples as the condition that some tuple has all its cells true.
    pub(super) fn hybrid(&self, text: &mut Scanner<'_>, supports: bool) -> Result<Relation> {
        let (mut pieces, mut tuples, mut arity) = (Vec::new(), 0, None);
        while text.more() {
            text.expect(b'(')?;
            let (mut columns, mut conditions) = (0, 0);
            while columns == 0 || text.symbol(b',') {
                if !text.symbol(b'*') {
                    cell(text, columns, &mut pieces)?;
                    self.terms.afford(pieces.len())?;
                    conditions += 1;
                }
                columns += 1;
            }
            text.expect(b')')?;
            let arity = *arity.get_or_insert(columns);
            if columns != arity {
                return Err(Error::Invalid(format!("a tuple has {columns} values, not {arity}")));
            }
            join(Op::And, conditions, &mut pieces)?;
            tuples += 1;
        }
        join(Op::Or, tuples, &mut pieces)?;
        if !supports {
            pieces.push(Piece::Term(Op::Not.term(1)?));
        }
        let (mut condition, arity) = (List::default(), arity.unwrap_or(0));
        condition.push(&pieces);
        match condition.parameters() {
            named if named > arity => {
                Err(Error::Invalid(format!("a tuple of {arity} values has no c{}", named - 1)))
            }
            _ => Ok(Relation::Hybrid { arity, condition }),
        }
    }

    pub(super) fn post_hybrid(&mut self, vars: &[Var], arity: usize, all: &List) -> Result<()> {
        if vars.len() != arity {
            let found = vars.len();
            return Err(Error::Invalid(format!("{found} variables for tuples of {arity} values")));
        }
        self.check_columns(vars, &vec![Some(false); arity])?;
        let columns = std::mem::take(&mut self.bound);
        self.bind(all, &columns, arity)?;
        self.model.require(expression::expr(self.bound.pieces())?)
    }
}

/// Joins the last `count` conditions with `and` or with `or`.
fn join(op: Op, count: usize, pieces: &mut Vec<Piece>) -> Result<()> {
    match count {
        0 => pieces.push(Piece::Term(Term::Const((op == Op::And).into()))),
        1 => {}
        _ => pieces.push(Piece::Term(op.term(count)?)),
    }
    Ok(())
}

fn cell(text: &mut Scanner<'_>, column: usize, pieces: &mut Vec<Piece>) -> Result<()> {
    let own = Piece::Parameter(column);
    let apply = |op: Op, count| op.term(count).map(Piece::Term);
    let outside = text.eat_str("∁");
    if outside || text.at_set() {
        let set = text.set()?;
        for range in set.ranges() {
            let [first, last] = [range.start(), range.end()].map(|&v| Piece::Term(Term::Const(v)));
            if range.start() == range.end() {
                pieces.extend([own, first, apply(Op::Eq, 2)?]);
            } else {
                let (above, below) = (apply(Op::Ge, 2)?, apply(Op::Le, 2)?);
                pieces.extend([own, first, above, own, last, below, apply(Op::And, 2)?]);
            }
        }
        join(Op::Or, set.ranges().count(), pieces)?;
        pieces.extend(outside.then_some(apply(Op::Not, 1)?));
        return Ok(());
    }
    let op = SIGNS.iter().find(|(sign, _)| text.eat_str(sign)).map_or(Op::Eq, |&(_, op)| op);
    pieces.extend([own, operand(text)?]);
    if let Some((_, op)) = [(b'+', Op::Add), (b'-', Op::Sub)].iter().find(|(s, _)| text.eat(*s)) {
        pieces.extend([operand(text)?, apply(*op, 2)?]);
    }
    pieces.push(apply(op, 2)?);
    Ok(())
}

/// An integer, or a column such as `c2`.
fn operand(text: &mut Scanner<'_>) -> Result<Piece> {
    Ok(if text.symbol(b'c') {
        Piece::Parameter(text.natural()?)
    } else {
        Piece::Term(Term::Const(text.integer()?))
    })
}
