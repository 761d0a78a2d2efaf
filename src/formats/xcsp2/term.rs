//! A name or a number, as a term.

use crate::Result;
use crate::formats::names::{Named, Names, undeclared};
use crate::formats::scanner::Scanner;
use crate::model::Term;

#[inline]
pub(super) fn term(word: &str, names: &Names) -> Result<Term> {
    match (names.get(word), word) {
        (Some(Named::Var(var)), _) => Ok(Term::Var(*var)),
        (_, "true" | "false") => Ok(Term::Const((word == "true").into())),
        _ => {
            let mut text = Scanner::new(word);
            let value = text.at_number().then(|| text.integer()).transpose()?;
            value.filter(|_| !text.more()).map(Term::Const).ok_or_else(|| undeclared(word))
        }
    }
}
