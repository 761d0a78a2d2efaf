//! FlatZinc, the language that MiniZinc compiles to.

mod arguments;
mod builtins;
mod cells;
mod constraints;
mod declarations;
mod globals;
mod json;
mod lexer;
mod listings;
mod output;
mod reader;
mod search;
mod solutions;
mod terms;
mod values;

pub use output::Output;
pub(super) use solutions::verify;

use super::{Instance, ReadOptions, at};
use crate::{Error, Result};
use lexer::Lexer;
use reader::Reader;

/// The words that an item can begin with. MiniZinc's own are here to be refused as such.
const ITEMS: [&str; 9] =
    ["predicate", "var", "array", "constraint", "solve", "int", "bool", "float", "set"];
const MINIZINC_ITEMS: [&str; 5] = ["include", "enum", "function", "output", "par"];

pub(super) fn recognises(text: &str) -> bool {
    let word = Lexer::new(text).peek_word();
    ITEMS.contains(&word) || MINIZINC_ITEMS.contains(&word) || json::recognises(text)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance> {
    if json::recognises(text) {
        return json::read(text, options);
    }
    let mut reader = Reader::new(text, options);
    let mut solved = false;
    while !solved {
        let start = reader.lexer.position();
        solved = reader.item().map_err(|error| at(text, start, error))?;
    }
    if reader.lexer.peek().is_some() {
        let error = reader.lexer.expected("nothing after the solve item");
        return Err(at(text, reader.lexer.position(), error));
    }
    Ok(reader.finish())
}

impl Reader<'_> {
    /// Reads one item, and says whether it was the solve item, which is the last.
    fn item(&mut self) -> Result<bool> {
        let word = self.lexer.peek_word();
        match word {
            "constraint" => self.constraint()?,
            "solve" => self.solve()?,
            "predicate" => {
                self.lexer.eat(word);
                self.lexer.identifier()?;
                self.lexer.skip_arguments(&self.nesting)?;
            }
            _ if MINIZINC_ITEMS.contains(&word) => {
                return Err(Error::Unsupported(format!(
                    "`{word}` is MiniZinc, not FlatZinc; run `minizinc --solver forecheck`"
                )));
            }
            _ if self.lexer.peek().is_none() => {
                return Err(Error::Invalid("the file ends before its solve item".into()));
            }
            _ => self.declaration()?,
        }
        self.lexer.expect(";").map(|()| word == "solve")
    }
}
