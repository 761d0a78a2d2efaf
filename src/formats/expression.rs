//! Lists of expressions in functional notation, which may have parameters to fill in.

use smallvec::SmallVec;

use super::limits::{Budget, ITEM_TERMS};
use super::scanner::Scanner;
use crate::model::Term;
use crate::{Domain, Error, Expr, Op, Result, Var};

/// One step of an expression in postfix order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Term(Term),
    /// A symbol, as the integer that stands for it.
    Symbol(i64),
    /// `%i`.
    Parameter(usize),
    /// `%...`: the arguments after the last that has a number.
    Rest,
    /// An operator whose operands are `fixed` in number, besides `rests` of [`Piece::Rest`].
    Spread {
        op: Op,
        fixed: u32,
        rests: u32,
    },
    /// Ends an item that is a set. The pieces before it are the two ends of each of its ranges.
    Set,
    /// The name of a comparison, as an item by itself.
    Operator(Op),
    /// A state of an automaton, as an item by itself.
    State(u32),
}

impl Piece {
    /// Takes `%i` or `%...`, if one is next.
    #[inline(always)]
    pub fn parameter(scanner: &mut Scanner<'_>) -> Result<Option<Piece>> {
        if !scanner.eat(b'%') {
            return Ok(None);
        }
        let rest = scanner.eat_str("...");
        Ok(Some(if rest { Piece::Rest } else { Piece::Parameter(scanner.natural()?) }))
    }
}

/// Expressions, end to end.
#[derive(Clone, Default)]
pub(super) struct List {
    pieces: Vec<Piece>,
    ends: Vec<usize>,
}

/// What the names in an expression mean.
pub(super) trait Leaves {
    /// Pushes the operands that `name`, and any indices after it, stand for.
    fn resolve(&self, name: &str, scanner: &mut Scanner<'_>, pieces: &mut Vec<Piece>)
    -> Result<()>;

    /// The limits on terms and on nesting.
    fn limits(&self) -> (&Budget, &Budget);
}

/// An operator whose closing bracket is still to come. A `set(…)` has no `op`.
struct Open {
    op: Option<Op>,
    fixed: u32,
    rests: u32,
    has_set: bool,
}

impl List {
    pub fn clear(&mut self) {
        self.pieces.clear();
        self.ends.clear();
    }

    /// The number of expressions.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The pieces of all expressions.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    #[inline]
    pub fn item(&self, index: usize) -> &[Piece] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.pieces[start..self.ends[index]]
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = &[Piece]> {
        (0..self.len()).map(|index| self.item(index))
    }

    /// Adds one expression.
    #[inline]
    pub fn push(&mut self, pieces: &[Piece]) {
        match pieces {
            [piece] => self.pieces.push(*piece),
            _ => self.pieces.extend_from_slice(pieces),
        }
        self.ends.push(self.pieces.len());
    }

    /// One more than the highest number of a parameter.
    pub fn parameters(&self) -> usize {
        let count = |piece: &Piece| if let Piece::Parameter(i) = piece { i + 1 } else { 0 };
        self.pieces.iter().map(count).max().unwrap_or(0)
    }

    pub fn has_rest(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Rest))
    }

    /// Adds the expressions in the rest of the text, which white space separates.
    pub fn parse(&mut self, scanner: &mut Scanner<'_>, leaves: &impl Leaves) -> Result<()> {
        while scanner.more() {
            self.parse_next(scanner, leaves)?;
        }
        Ok(())
    }

    /// Adds the expression, the set or the compact list that is next.
    #[inline(always)]
    pub fn parse_next(&mut self, scanner: &mut Scanner<'_>, leaves: &impl Leaves) -> Result<()> {
        let start = scanner.position();
        leaves.limits().0.afford(self.len() * (1 + ITEM_TERMS))?;
        if scanner.peek() != Some(b'{') {
            self.parse_item(scanner, leaves)?;
            if scanner.at_gap() {
                return Ok(());
            }
        }
        self.unusual(start, scanner, leaves)
    }

    /// Reads on from an item that began at `start`, and that is a set or is repeated.
    #[cold]
    fn unusual(
        &mut self,
        start: usize,
        text: &mut Scanner<'_>,
        leaves: &impl Leaves,
    ) -> Result<()> {
        let end = text.position();
        text.return_to(start);
        if text.at_set() {
            // A range's first number was taken for an item.
            if end > start {
                self.pieces.pop();
                self.ends.pop();
            }
            self.push_set(&text.set()?);
        } else {
            text.return_to(end);
        }
        self.repeat(text, leaves)
    }

    /// Adds the next expression or compact list, or a set such as `2..5` or `{1,3}`.
    pub fn parse_operand(&mut self, scanner: &mut Scanner<'_>, leaves: &impl Leaves) -> Result<()> {
        leaves.limits().0.afford(self.pieces.len() + ITEM_TERMS * self.len())?;
        if scanner.at_set() {
            self.push_set(&scanner.set()?);
            return Ok(());
        }
        self.parse_item(scanner, leaves)
    }

    pub fn push_set(&mut self, set: &Domain) {
        let ends = set.ranges().flat_map(|range| [*range.start(), *range.end()]);
        self.pieces.extend(ends.map(|end| Piece::Term(Term::Const(end))));
        self.push(&[Piece::Set]);
    }

    /// Reads any `x4`, as in `3x4`, which stands for four of the last item.
    fn repeat(&mut self, scanner: &mut Scanner<'_>, leaves: &impl Leaves) -> Result<()> {
        let last = self.len().checked_sub(1).map_or(&[][..], |last| self.item(last)).to_vec();
        if matches!(last[..], [Piece::Term(Term::Const(_))] | [.., Piece::Set]) && scanner.eat(b'x')
        {
            let more = scanner.natural()?.checked_sub(1);
            let more = more.ok_or_else(|| Error::Invalid("a value is repeated 0 times".into()))?;
            let terms = more.saturating_mul(last.len() + ITEM_TERMS);
            leaves.limits().0.afford(terms.saturating_add(self.pieces.len()))?;
            (0..more).for_each(|_| self.push(&last));
        }
        scanner.expect_gap()
    }

    /// Adds the next expression, or each variable of a compact list.
    #[inline(always)]
    fn parse_item(&mut self, scanner: &mut Scanner<'_>, leaves: &impl Leaves) -> Result<()> {
        let start = self.pieces.len();
        match self.operand(scanner, leaves)? {
            None if self.pieces.len() == start + 1 => self.ends.push(start + 1),
            None => (start..self.pieces.len()).for_each(|i| self.ends.push(i + 1)),
            Some(open) => {
                self.call(open, scanner, leaves)?;
                self.ends.push(self.pieces.len());
            }
        }
        Ok(())
    }

    /// Pushes the leaves that the next word stands for, or returns the operator that it opens.
    #[inline(always)]
    fn operand(&mut self, scanner: &mut Scanner<'_>, leaves: &impl Leaves) -> Result<Option<Open>> {
        if scanner.at_number() {
            self.pieces.push(Piece::Term(Term::Const(scanner.integer()?)));
        } else if let Some(parameter) = Piece::parameter(scanner)? {
            self.pieces.push(parameter);
        } else {
            let name = scanner.identifier()?;
            if opens_call(scanner) {
                let unknown = || Error::Unsupported(format!("the operator `{name}`"));
                let op = (name != "set").then(|| Op::from_name(name).ok_or_else(unknown));
                return Ok(Some(Open { op: op.transpose()?, fixed: 0, rests: 0, has_set: false }));
            }
            leaves.resolve(name, scanner, &mut self.pieces)?;
        }
        Ok(None)
    }

    /// Reads up to the bracket that closes `top`, with a stack of its own for any depth of nesting.
    fn call(
        &mut self,
        mut top: Open,
        scanner: &mut Scanner<'_>,
        leaves: &impl Leaves,
    ) -> Result<()> {
        let mut outer: SmallVec<[Open; 8]> = SmallVec::new();
        loop {
            scanner.more();
            let empty = top.fixed + top.rests == 0 && scanner.peek() == Some(b')');
            let start = self.pieces.len();
            if !empty && let Some(inner) = self.operand(scanner, leaves)? {
                outer.push(std::mem::replace(&mut top, inner));
                leaves.limits().1.afford(outer.len() + 1)?;
                continue;
            }
            match self.pieces[start..] {
                [Piece::Rest] => top.rests += 1,
                ref operands => top.fixed += operands.len() as u32,
            }
            leaves.limits().0.afford(self.pieces.len())?;
            while scanner.symbol(b')') {
                let Some(parent) = outer.pop() else { return self.close(&top, None) };
                let closed = std::mem::replace(&mut top, parent);
                self.close(&closed, Some(&mut top))?;
            }
            if top.has_set || !scanner.eat(b',') {
                return Err(scanner.expected(if top.has_set { "`)`" } else { "`,` or `)`" }));
            }
        }
    }

    fn close(&mut self, closed: &Open, parent: Option<&mut Open>) -> Result<()> {
        let takes_set = |open: &Open| matches!(open.op, Some(Op::In | Op::NotIn));
        let &Open { op, fixed, rests, has_set } = closed;
        match (op, parent) {
            (Some(op), _) if takes_set(closed) && !has_set => {
                return Err(Error::Invalid(format!("`{}` needs a set(…)", op.name())));
            }
            (Some(op), parent) => {
                self.pieces.push(match rests {
                    0 => Piece::Term(op.term(fixed as usize)?),
                    _ => Piece::Spread { op, fixed, rests },
                });
                parent.into_iter().for_each(|parent| parent.fixed += 1);
            }
            // The members of a set become further operands of its `in`.
            (None, Some(parent)) if takes_set(parent) && (parent.fixed, parent.rests) == (1, 0) => {
                *parent = Open { op: parent.op, fixed: 1 + fixed, rests, has_set: true };
            }
            (None, _) => {
                return Err(Error::Unsupported("a set(…) outside `in` and `notin`".into()));
            }
        }
        Ok(())
    }

    /// Makes `out` this list with its parameters filled in. `%...` starts at argument `numbered`,
    /// and there must be that many.
    pub fn bind(
        &self,
        args: &List,
        numbered: usize,
        budget: &mut Budget,
        out: &mut List,
    ) -> Result<()> {
        out.clear();
        if args.pieces.len() != args.len() || self.has_rest() {
            return self.splice(args, numbered, budget, out);
        }
        // Each parameter becomes one piece, so everything keeps its place.
        budget.spend(self.pieces.len())?;
        let filled = |&piece| if let Piece::Parameter(i) = piece { args.pieces[i] } else { piece };
        out.pieces.extend(self.pieces.iter().map(filled));
        out.ends.extend_from_slice(&self.ends);
        Ok(())
    }

    fn splice(
        &self,
        args: &List,
        numbered: usize,
        budget: &mut Budget,
        out: &mut List,
    ) -> Result<()> {
        let rest = numbered..args.len();
        for item in self.items() {
            if let [Piece::Rest] = item {
                let items = out.len() + rest.len();
                budget.afford(out.pieces.len() + args.pieces.len() + ITEM_TERMS * items)?;
                rest.clone().for_each(|i| out.push(args.item(i)));
                continue;
            }
            for &piece in item {
                let filled = match piece {
                    Piece::Parameter(i) => args.item(i),
                    Piece::Rest if rest.is_empty() => &[],
                    Piece::Rest => &args.pieces[args.ends[numbered] - args.item(numbered).len()..],
                    Piece::Spread { op, fixed, rests } => {
                        &[Piece::Term(op.term(fixed as usize + rests as usize * rest.len())?)]
                    }
                    _ => &[piece],
                };
                if let [piece] = filled {
                    out.pieces.push(*piece);
                } else {
                    budget.afford(out.pieces.len() + filled.len())?;
                    out.pieces.extend_from_slice(filled);
                }
            }
            out.ends.push(out.pieces.len());
        }
        budget.spend(out.pieces.len())
    }

    /// The variables, if the list holds nothing else.
    #[inline]
    pub fn vars(&self) -> Option<SmallVec<[Var; 4]>> {
        let mut vars = SmallVec::new();
        for piece in &self.pieces {
            let Piece::Term(Term::Var(var)) = piece else { return None };
            vars.push(*var);
        }
        Some(vars)
    }
}

/// Takes the bracket after an operator's name. White space is taken only if the bracket follows.
#[inline]
fn opens_call(scanner: &mut Scanner<'_>) -> bool {
    let [b'(', after @ ..] = scanner.rest().trim_ascii_start() else { return false };
    scanner.advance(scanner.rest().len() - after.len());
    true
}

/// The expression that the pieces of one item spell.
pub(super) fn expr(pieces: &[Piece]) -> Result<Expr> {
    let mut stray = None;
    let terms = pieces.iter().map(|piece| match *piece {
        Piece::Term(term) => term,
        Piece::Symbol(value) => Term::Const(value),
        _ => {
            stray = Some(piece);
            Term::Const(0)
        }
    });
    let expr = Expr::from_terms(terms.collect());
    let stray = match stray {
        None if pieces.is_empty() => "a cell that was given no domain",
        None => return Ok(expr),
        Some(Piece::Set) => "a set",
        Some(Piece::Operator(_) | Piece::State(_)) => "an operator or a state",
        Some(_) => "a `%` parameter outside a template",
    };
    Err(Error::Invalid(format!("expected a number, a variable or an expression, found {stray}")))
}

/// The set that the pieces of one item spell, if they spell one.
pub(super) fn set(pieces: &[Piece]) -> Option<Domain> {
    let [ends @ .., Piece::Set] = pieces else { return None };
    let range = |ends: &[Piece]| match *ends {
        [Piece::Term(Term::Const(first)), Piece::Term(Term::Const(last))] => Some(first..=last),
        _ => None,
    };
    ends.chunks(2).map(range).collect::<Option<Vec<_>>>().map(Domain::from_ranges)
}
