//! What the names in lists, matrices and expressions mean.

use super::reader::Reader;
use crate::formats::expression::{Leaves, List, Piece};
use crate::formats::limits::{Budget, ITEM_TERMS};
use crate::formats::names::{Array, Named, undeclared};
use crate::formats::scanner::Scanner;
use crate::formats::xml::Text;
use crate::model::Term;
use crate::{Error, Model, Op, Result};

impl Leaves for Reader {
    #[inline(always)]
    fn resolve(&self, name: &str, text: &mut Scanner<'_>, pieces: &mut Vec<Piece>) -> Result<()> {
        let var = match self.names.get(name) {
            Some(Named::Var(var)) => *var,
            Some(Named::Array(array)) => match array.shape.cell(text) {
                Some(cell) => array.cells[cell].ok_or_else(|| no_domain(name))?,
                None => return self.compact_list(name, array, text, pieces),
            },
            None => return self.constant(name).map(|piece| pieces.push(piece)),
        };
        pieces.push(Piece::Term(Term::Var(var)));
        Ok(())
    }

    #[inline(always)]
    fn limits(&self) -> (&Budget, &Budget) {
        (&self.terms, &self.nesting)
    }
}

/// The operator of a condition, by its name.
pub(super) fn comparison(name: &str) -> Option<Op> {
    use Op::*;
    Op::from_name(name).filter(|op| matches!(op, Lt | Le | Ge | Gt | Eq | Ne | In | NotIn))
}

#[cold]
fn no_domain(array: &str) -> Error {
    Error::Invalid(format!("a cell of `{array}` is used, but was given no domain"))
}

impl Reader {
    pub(super) fn list(&self, text: &Text<'_>) -> Result<List> {
        let mut list = List::default();
        text.parse(|text| list.parse(text, self)).map(|()| list)
    }

    fn constant(&self, name: &str) -> Result<Piece> {
        match (self.model.symbol(name), name) {
            (Some(value), _) => Ok(Piece::Symbol(value)),
            (None, "true" | "false") => Ok(Piece::Term(Term::Const((name == "true").into()))),
            _ => comparison(name).map(Piece::Operator).ok_or_else(|| undeclared(name)),
        }
    }

    fn compact_list(
        &self,
        name: &str,
        array: &Array,
        text: &mut Scanner<'_>,
        pieces: &mut Vec<Piece>,
    ) -> Result<()> {
        let selection = array.shape.select(name, text)?;
        self.terms.afford((pieces.len() + selection.cells().len()) * (1 + ITEM_TERMS))?;
        for cell in selection.cells() {
            match array.cells[cell] {
                Some(var) => pieces.push(Piece::Term(Term::Var(var))),
                None => self.has_gap.set(true),
            }
        }
        Ok(())
    }

    /// The cells of `x[][]` or of `(a,b)(c,d)`, row by row, and the length of a row if the text tells.
    /// A cell without a domain is an empty item.
    pub(super) fn matrix(&self, text: &mut Scanner<'_>) -> Result<(List, Option<usize>)> {
        let (mut cells, mut width) = (List::default(), 0);
        if text.more() && text.peek() != Some(b'(') {
            let name = text.identifier()?;
            let Some(Named::Array(array)) = self.names.get(name) else {
                return Err(Error::Invalid(format!("`{name}` is not a declared array")));
            };
            let selection = array.shape.select(name, text)?;
            if text.more() {
                return Err(text.expected("the end of the matrix"));
            }
            self.terms.afford(selection.cells().len() * (1 + ITEM_TERMS))?;
            for cell in selection.cells() {
                cells.push(array.cells[cell].map(|var| Piece::Term(Term::Var(var))).as_slice());
            }
            return Ok((cells, row_length(&selection.extents)?));
        }
        while text.more() {
            let start = cells.len();
            text.expect(b'(')?;
            while cells.len() == start || text.symbol(b',') {
                text.more();
                cells.parse_operand(text, self)?;
            }
            text.expect(b')')?;
            if start > 0 && cells.len() - start != width {
                return Err(Error::Invalid("the rows of a matrix differ in length".into()));
            }
            width = cells.len() - start;
        }
        if cells.has_rest() {
            return Err(Error::Unsupported("`%...` in a tuple".into()));
        }
        Ok((cells, Some(width)))
    }
}

/// The length of the rows in a box of cells. PyCSP3 writes a matrix as any box that has its cells,
/// so sides of length 1 say nothing, and a single line may be a row or a column.
fn row_length(sides: &[usize]) -> Result<Option<usize>> {
    let long: Vec<usize> = sides.iter().copied().filter(|&side| side > 1).collect();
    match (sides, &long[..]) {
        (&[_, columns], _) | (_, &[_, columns]) => Ok(Some(columns)),
        (_, []) => Ok(Some(1)),
        (_, [_]) => Ok(None),
        _ => Err(Error::Invalid("a matrix must have two dimensions".into())),
    }
}

/// Whether the expression that `pieces` spell is a symbol.
///
/// A model sees a symbol as an integer, so mixing the two would be answered, and wrongly.
pub(super) fn is_symbol(model: &Model, pieces: &[Piece]) -> Result<bool> {
    let mixed = |kinds: &[bool]| kinds.contains(&true) && kinds.contains(&false);
    let mut stack = Vec::new();
    for piece in pieces {
        let symbolic = match *piece {
            Piece::Term(Term::Var(var)) => model.is_symbolic(var),
            Piece::Term(Term::Apply(op, count)) => {
                let operands = stack.split_off(stack.len() - count as usize);
                match op {
                    Op::Eq | Op::Ne | Op::In | Op::NotIn if !mixed(&operands) => false,
                    Op::If if !operands[0] && !mixed(&operands[1..]) => operands[1],
                    _ if !operands.contains(&true) => false,
                    _ => return Err(misused_symbol()),
                }
            }
            _ => matches!(piece, Piece::Symbol(_)),
        };
        stack.push(symbolic);
    }
    Ok(stack.contains(&true))
}

pub(super) fn misused_symbol() -> Error {
    Error::Invalid("a symbol is used as a number, or compared with one".into())
}
