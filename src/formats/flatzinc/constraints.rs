//! A constraint item, handed to the globals or the builtins by its name.

use super::arguments::Arguments;
use super::lexer;
use super::reader::Reader;
use super::values::Value;
use crate::formats::limits::CONSTRAINT_TERMS;
use crate::formats::scanner::excerpt;
use crate::{Error, Result};

impl Reader<'_> {
    pub(super) fn constraint(&mut self) -> Result<()> {
        self.lexer.eat("constraint");
        let name = self.lexer.identifier()?;
        self.lexer.expect("(")?;
        let values = self.lexer.list(")", |lexer| self.scope.value(lexer, &self.terms))?;
        while self.lexer.eat("::") {
            self.skip_annotation()?;
        }
        self.state(name, &values)
    }

    /// Adds the constraint of that name to the model.
    pub(super) fn state(&mut self, name: &str, values: &[Value]) -> Result<()> {
        self.terms.spend(CONSTRAINT_TERMS)?;
        let mut args = Arguments::new(name, values);
        if self.global(&mut args)? || self.builtin(&mut args)? {
            return args.finish();
        } else if name.contains("float") {
            return Err(lexer::floats());
        }
        Err(Error::Unsupported(format!("the constraint `{}`", excerpt(name))))
    }
}
