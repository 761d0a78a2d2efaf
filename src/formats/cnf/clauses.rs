//! A CNF file as a model: a 0/1 variable for each Boolean, and a constraint for each clause.

use crate::formats::limits::Budget;
use crate::formats::names::Names;
use crate::formats::place::at;
use crate::formats::scanner::{Scanner, excerpt};
use crate::formats::{Instance, Problem, ReadOptions};
use crate::model::{Clause, Constraint};
use crate::{Domain, Error, Model, Result, Var};

/// A clause counts as one term, and one more for so many literals, which take as much memory.
const LITERALS_PER_TERM: usize = 8;

/// The text of the shortest clause that real files have, `1 0` and a line end.
const SHORTEST_CLAUSE: usize = 4;

/// The end-of-file mark of DOS, which some old files still have.
const DOS_END: u8 = 0x1a;

/// Whether the first line that is not a comment is `p cnf`.
pub(in crate::formats) fn recognises(text: &str) -> bool {
    eat_problem_kind(&mut Scanner::new(text))
}

pub(in crate::formats) fn read(text: &str, options: &ReadOptions) -> Result<Instance> {
    let mut scanner = Scanner::new(text);
    let header = Header::read(&mut scanner, options);
    let header = header.map_err(|error| at(text, scanner.position(), error))?;
    // The count may be wrong, so it is trusted only as far as there is text for it.
    let room = header.clauses.min(text.len() / SHORTEST_CLAUSE).min(options.max_terms);
    let mut reader = Reader {
        scanner,
        model: Model::with_capacity(header.variables, room),
        boolean: Domain::from(0..=1),
        variables: options.variables(),
        terms: options.terms(),
        warnings: Vec::new(),
    };
    let clauses = reader.declare_up_to(header.variables).and_then(|()| reader.clauses());
    clauses.map_err(|error| at(text, reader.scanner.position(), error))?;

    let Reader { model, mut warnings, .. } = reader;
    warnings.extend(header.disagreements(&model));
    if asks_for_another_count(text) {
        warnings.push("comments that project or weight the count are ignored".into());
    }
    Ok(Instance {
        warnings,
        is_cnf: true,
        ..Instance::new(Problem::Model(model), Names::default())
    })
}

/// What the `p` line declares.
struct Header {
    variables: usize,
    clauses: usize,
}

impl Header {
    fn read(scanner: &mut Scanner<'_>, options: &ReadOptions) -> Result<Header> {
        eat_problem_kind(scanner);
        let mut fields = Scanner::new(rest_of_line(scanner));
        let mut count = || {
            fields.more();
            let count = fields.natural()?;
            fields.expect_gap().map(|()| count)
        };
        let header = Header { variables: count()?, clauses: count()? };
        if fields.more() {
            return Err(fields.expected("the end of the `p` line"));
        }
        afford_variables(header.variables, &options.variables())?;
        Ok(header)
    }

    fn disagreements(&self, model: &Model) -> Vec<String> {
        let (variables, clauses) = (model.vars().len(), model.constraint_count());
        let mut warnings = Vec::new();
        if variables > self.variables {
            let declared = self.variables;
            warnings.push(format!(
                "the `p` line declares {declared} variables, but the clauses go up to {variables}"
            ));
        }
        if clauses != self.clauses {
            let declared = self.clauses;
            let hint = if clauses < declared { "; the file may be cut" } else { "" };
            warnings.push(format!(
                "the `p` line declares {declared} clauses, but {clauses} follow{hint}"
            ));
        }
        warnings
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    model: Model,
    /// The domain that all variables share.
    boolean: Domain,
    variables: Budget,
    terms: Budget,
    warnings: Vec<String>,
}

impl Reader<'_> {
    /// Reads everything after the header. A clause ends at its 0, wherever the lines end.
    fn clauses(&mut self) -> Result<()> {
        let mut clause = Clause::default();
        while self.at_literal()? {
            let literal = self.scanner.integer()?;
            if self.scanner.peek() != Some(DOS_END) {
                self.scanner.expect_gap()?;
            }
            if literal == 0 {
                self.post(std::mem::take(&mut clause))?;
                continue;
            }
            let number = usize::try_from(literal.unsigned_abs()).unwrap_or(usize::MAX);
            if number > self.model.vars().len() {
                self.declare_up_to(number)?;
            }
            clause.push(Var(number as u32 - 1), literal > 0);
            self.terms.afford(clause.literals().len() / LITERALS_PER_TERM)?;
        }
        if clause.literals().len() > 0 {
            self.warnings.push("the last clause does not end with 0; the file may be cut".into());
            self.post(clause)?;
        }
        Ok(())
    }

    /// Passes over comments, and says whether a number is next or else the clauses are over.
    #[inline]
    fn at_literal(&mut self) -> Result<bool> {
        skip_comments(&mut self.scanner);
        match self.scanner.peek() {
            _ if self.scanner.at_number() => Ok(true),
            None => Ok(false),
            Some(b'%' | DOS_END) => self.trailer().map(|()| false),
            Some(_) => Err(not_a_clause(rest_of_line(&mut self.scanner))),
        }
    }

    /// SATLIB's files end with `%` and `0`. That 0 is no empty clause.
    fn trailer(&mut self) -> Result<()> {
        self.scanner.eat(b'%');
        self.scanner.symbol(b'0');
        self.scanner.symbol(DOS_END);
        skip_comments(&mut self.scanner);
        if self.scanner.more() {
            return Err(self.scanner.expected("nothing after the mark that ends the clauses"));
        }
        Ok(())
    }

    fn declare_up_to(&mut self, last: usize) -> Result<()> {
        afford_variables(last, &self.variables)?;
        for number in self.model.vars().len() + 1..=last {
            self.model.variable(format_args!("x{number}"), self.boolean.clone());
        }
        Ok(())
    }

    fn post(&mut self, clause: Clause) -> Result<()> {
        self.terms.spend(1 + clause.literals().len() / LITERALS_PER_TERM)?;
        self.model.add(Constraint::Clause(clause))
    }
}

fn afford_variables(count: usize, budget: &Budget) -> Result<()> {
    budget.afford(count)?;
    if count > Clause::MOST_VARIABLES {
        return Err(Error::Limit(format!("more than {} Booleans", Clause::MOST_VARIABLES)));
    }
    Ok(())
}

/// Takes the opening comments and `p cnf`, and says whether those words were there.
fn eat_problem_kind(scanner: &mut Scanner<'_>) -> bool {
    skip_comments(scanner);
    ["p", "cnf"].iter().all(|word| scanner.more() && scanner.word().eq_ignore_ascii_case(word))
}

#[inline]
fn skip_comments(scanner: &mut Scanner<'_>) {
    while scanner.more() && matches!(scanner.peek(), Some(b'c' | b'C')) {
        rest_of_line(scanner);
    }
}

fn rest_of_line<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|byte| byte != b'\n')
}

/// Names the extension of the format that a line belongs to, if it is a known one.
#[cold]
fn not_a_clause(line: &str) -> Error {
    match line.as_bytes() {
        [b'p' | b'P', b' ' | b'\t', ..] => Error::Invalid("a second `p` line".into()),
        [b'a' | b'e', b' ' | b'\t', ..] => Error::Unsupported("a quantifier (QDIMACS)".into()),
        [b'x', b' ' | b'-' | b'1'..=b'9', ..] => Error::Unsupported("an XOR clause".into()),
        _ => Error::Invalid(format!("`{}` is not a clause", excerpt(line.trim_end()))),
    }
}

/// Whether there are comments in which model counters are told what to count.
fn asks_for_another_count(text: &str) -> bool {
    let opens_a_line = |words: &&str| {
        let mut places = memchr::memmem::find_iter(text.as_bytes(), words);
        places.any(|place| place == 0 || text.as_bytes()[place - 1] == b'\n')
    };
    ["c ind ", "c p show ", "c p weight "].iter().any(opens_a_line)
}
