//! Tables, and whatever can only be written as one.

use super::{Items, joined, set};
use crate::formats::write::tabulate::TruthTable;
use crate::model::Constraint;
use crate::presolve::Literal;
use crate::{Result, Table, Var};

/// Up to this many pairs, wildcards and conflicts are written out as the pairs that are allowed.
const MOST_PAIRS: usize = 1 << 22;

impl Items<'_> {
    pub(super) fn table(&mut self, vars: &[Var], table: &Table) -> Result<()> {
        if let [x, y] = *vars
            && self.domain(x).len().saturating_mul(self.domain(y).len()) <= MOST_PAIRS
        {
            return self.tabulate(&Constraint::Table(vars.into(), table.clone()));
        }
        let domains: Vec<_> = vars.iter().map(|&var| self.domain(var)).collect();
        let rows = table.rows().filter(|row| {
            row.iter().zip(&domains).all(|(cell, values)| cell.is_none_or(|v| values.contains(v)))
        });
        if table.lists_supports() {
            return self.columns(vars, &rows.collect::<Vec<_>>());
        }
        for row in rows {
            let differs = |(&var, cell): (_, Option<i64>)| Some(!Literal::equal(var, cell?));
            self.clause(vars.iter().zip(row).filter_map(differs), Vec::new())?;
        }
        Ok(())
    }

    pub(super) fn tabulate(&mut self, constraint: &Constraint) -> Result<()> {
        let table = TruthTable::over(constraint, |var| (self.name(var), self.domain(var)))?;
        let (vars, cells) = (self.list(&table.scope), table.cells(true));
        match table.scope[..] {
            _ if !table.allowed.contains(&false) => Ok(()),
            _ if !table.allowed.contains(&true) => self.fail(),
            [_] => self.post(format!("set_in({vars}, {})", set(&cells.into(), &vars)?)),
            _ if table.is_not_equal() => self.post(format!("int_ne({vars})")),
            [_, _] => {
                let tuples = self.array(cells);
                self.post(format!("gecode_table_int([{vars}], {tuples})"))
            }
            _ => {
                let arity = table.scope.len();
                self.table(&table.scope, &Table::from_cells(true, arity, cells, Vec::new())?)
            }
        }
    }

    /// A variable picks a row, and each column is an element. A wildcard is the variable itself.
    fn columns(&mut self, vars: &[Var], rows: &[Vec<Option<i64>>]) -> Result<()> {
        if rows.is_empty() {
            return self.fail();
        }
        let row = self.introduce(format!("1..{}", rows.len()), "row");
        for (i, &var) in vars.iter().enumerate() {
            let (column, x) = (rows.iter().map(|cells| cells[i]), self.name(var).to_owned());
            let call = match column.clone().collect() {
                Some(cells) => format!("array_int_element({row}, {}, {x})", self.array(cells)),
                None => {
                    let cells = column.map(|cell| cell.map_or(x.clone(), |v| v.to_string()));
                    format!("array_var_int_element({row}, [{}], {x})", joined(cells, ","))
                }
            };
            self.post(call)?;
        }
        Ok(())
    }
}
