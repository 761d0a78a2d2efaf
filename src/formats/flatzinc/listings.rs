//! The constraints that list what they allow: tables, automata and decision diagrams.

use std::rc::Rc;

use super::arguments::Arguments;
use super::globals::exprs;
use super::reader::Reader;
use super::values::Value;
use crate::{Automaton, Domain, Error, Result, Table};

impl Reader<'_> {
    /// States one of these constraints, or returns false if the name is not one's.
    pub(super) fn listing(&mut self, name: &str, args: &mut Arguments<'_>) -> Result<bool> {
        // Ours differ from the standard ones only in that their matrices are flat.
        let name = name.strip_prefix("forecheck_").unwrap_or(name);
        match name {
            "table_int" | "table_bool" | "gecode_table_int" | "gecode_table_bool" => {
                self.table(args)?;
            }
            "regular" | "regular_set" | "regular_nfa" | "regular_nfa_set" | "mdd"
            | "mdd_nondet" => {
                self.terms.spend(args.size())?;
                let list = exprs(args.terms()?);
                let automaton =
                    if name.starts_with("mdd") { self.diagram(args) } else { self.automaton(args) };
                self.model.regular(list, &automaton?)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn table(&mut self, args: &mut Arguments<'_>) -> Result<()> {
        let vars = self.vars(args.terms()?)?;
        self.terms.spend(vars.len())?;
        let array = args.clone().array()?;
        let key = (Rc::as_ptr(array), vars.len());
        if let Some((_, table)) = self.tables.get(&key) {
            args.array()?;
            return self.model.table(&vars, table);
        }
        if !array.terms.len().is_multiple_of(vars.len()) {
            return Err(args.fault("has tuples that do not fit its variables"));
        }
        let table = Table::from_cells(true, vars.len(), args.ints()?, Vec::new())?;
        if Rc::strong_count(array) > 1 {
            // A literal is as long as its text, but a name could be used at many arities.
            self.terms.spend(array.terms.len())?;
            self.tables.insert(key, (array.clone(), table.clone()));
        }
        self.model.table(&vars, &table)
    }

    /// States, symbols, a matrix of next states or of sets of them, the start, and the ends.
    fn automaton(&mut self, args: &mut Arguments<'_>) -> Result<Automaton> {
        let states = state(args.int()?)?;
        let symbols = match args.rest() {
            [Value::Set(_), ..] => args.set()?.clone(),
            _ => Domain::from(1..=args.int()?),
        };
        let targets: Vec<Vec<i64>> = match args.rest() {
            [Value::Sets(_), ..] => {
                args.sets()?.iter().map(|set| self.listed(set)).collect::<Result<_>>()?
            }
            _ => args.ints()?.into_iter().map(|target| vec![target]).collect(),
        };
        args.agree([symbols.len().saturating_mul(states as usize), targets.len()])?;
        let mut transitions = Vec::new();
        for (from, row) in (1..=states).zip(targets.chunks(symbols.len().max(1))) {
            for (symbol, targets) in symbols.values().zip(row) {
                // State 0 is failure.
                for &to in targets.iter().filter(|&&to| to != 0) {
                    transitions.push((from, symbol, state(to)?));
                }
            }
        }
        let (start, ends) = (state(args.int()?)?, self.listed(args.set()?)?);
        let ends: Vec<u32> = ends.into_iter().map(state).collect::<Result<_>>()?;
        Ok(Automaton::new(start, transitions, ends))
    }

    /// Nodes, their levels, edges, and each edge's source, labels and target. Paths go from 1 to 0.
    fn diagram(&mut self, args: &mut Arguments<'_>) -> Result<Automaton> {
        let _implied = (args.int()?, args.ints()?, args.int()?);
        let (sources, labels, targets) = (args.ints()?, args.sets()?, args.ints()?);
        args.agree([sources.len(), labels.len(), targets.len()])?;
        let mut transitions = Vec::new();
        for ((from, labels), to) in sources.into_iter().zip(labels).zip(targets) {
            let (from, to) = (state(from)?, state(to)?);
            transitions.extend(self.listed(labels)?.into_iter().map(|label| (from, label, to)));
        }
        Ok(Automaton::new(1, transitions, [0]))
    }
}

fn state(number: i64) -> Result<u32> {
    number.try_into().map_err(|_| Error::Invalid(format!("{number} is not the number of a state")))
}
