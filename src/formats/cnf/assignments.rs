//! The assignments in the output of a SAT solver.

use crate::formats::place::at;
use crate::formats::scanner::Scanner;
use crate::{Error, Result};

/// Gives `complete` each assignment in `output`, as the value of each of so many variables if it
/// has one, and collects the results.
///
/// An assignment is literals and then 0. They are on `v` lines, or if there is none, on lines of
/// their own, as in MiniSat's result file.
pub(in crate::formats) fn assignments<T>(
    output: &str,
    variables: usize,
    complete: impl Fn(&[Option<i64>]) -> Result<T>,
) -> Result<Vec<T>> {
    let is_marked = output.lines().any(|line| after_mark(line).is_some());
    let (mut results, mut given, mut is_open) = (Vec::new(), vec![None; variables], false);
    let mut take = |literals: &str| {
        let mut literals = Scanner::new(literals);
        while literals.more() {
            let literal = literals.integer()?;
            literals.expect_gap()?;
            is_open = literal != 0;
            if is_open {
                assign(literal, &mut given)?;
            } else {
                results.push(complete(&given)?);
                given.fill(None);
            }
        }
        Ok(())
    };
    let mut offset = 0;
    for line in output.split_inclusive('\n') {
        let literals = if is_marked { after_mark(line) } else { bare_literals(line) };
        take(literals.unwrap_or_default()).map_err(|error| at(output, offset, error))?;
        offset += line.len();
    }
    if is_open {
        return Err(Error::Invalid("the last assignment does not end with 0".into()));
    }
    Ok(results)
}

fn after_mark(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix('v').filter(|rest| rest.starts_with([' ', '\t']))
}

fn bare_literals(line: &str) -> Option<&str> {
    Some(line).filter(|line| Scanner::new(line.trim_start()).at_number())
}

fn assign(literal: i64, given: &mut [Option<i64>]) -> Result<()> {
    let (number, value) = (literal.unsigned_abs(), i64::from(literal > 0));
    let place = usize::try_from(number - 1).ok().and_then(|index| given.get_mut(index));
    let missing = || Error::Violation(format!("the problem has no variable {number}"));
    match place.ok_or_else(missing)?.replace(value) {
        Some(before) if before != value => {
            Err(Error::Violation(format!("variable {number} is both true and false")))
        }
        _ => Ok(()),
    }
}
