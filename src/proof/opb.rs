//! The problem file: a [`Flat`] model as inequalities on Booleans.
//!
//! | Boolean | says |
//! |---|---|
//! | `x3_7` | Variable 3 has the value 7. Of two values, only the higher has one. |
//! | `g3_7` | Variable 3 is 7 or more. |
//! | `b3_7` | Variable 3, less its lowest value, has a 1 as its binary digit of weight 2⁷. |
//! | `r3_7` | The variables of rule 3, a table, match row 7 of those that their domains allow. |
//! | `w3_7` | They match a row that has a wildcard in column 7. |

use super::flat::{Claim, Flat, Relation, Rule, Test};
use super::text::{Id, Lit, Text};
use crate::{Model, Table, Var};

/// The Booleans and the constraints that the file has for each variable and rule.
pub(super) struct Opb {
    pub(super) flat: Flat,
    pub(super) codes: Vec<Code>,
    /// The first constraint of each rule.
    pub(super) starts: Vec<Id>,
}

#[derive(Clone, Copy)]
pub(super) enum Code {
    /// True for the higher of two values.
    Boolean(Lit),
    /// `some` says that it has a value, and the next constraint that it has no more. `steps` begins at
    /// its second value, and is there if a rule compares or adds it.
    Listed { values: Lit, steps: Option<Lit>, some: Id },
    /// `top` keeps it from passing its highest value.
    Wide { digits: Lit, count: u32, top: Id },
}

impl Opb {
    pub(super) fn write(model: &Model, flat: Flat, text: &mut Text) -> Opb {
        let (has_steps, count) = (needs_steps(&flat), flat.rules.len());
        let mut opb = Opb { flat, codes: Vec::new(), starts: Vec::with_capacity(count) };
        for var in model.vars() {
            let name = model.name(var).replace(char::is_control, " ");
            text.put("* variable ").number(var.index()).put("is ").put(&name).put("\n");
        }
        for (var, &has_steps) in (0..).map(Var).zip(&has_steps) {
            opb.codes.push(opb.name_variable(var, has_steps, text));
        }
        if let Some(objective) = opb.flat.objective {
            text.put("min: ");
            opb.weights(objective).for_each(|(weight, lit)| _ = text.term(weight, lit));
            text.number(opb.flat.bounds(objective).0).end();
        }
        for var in (0..opb.codes.len() as u32).map(Var) {
            opb.write_variable(var, text);
        }
        for number in 0..count {
            opb.starts.push(text.last() + 1);
            opb.write_rule(number, text);
        }
        opb
    }

    fn name_variable(&self, var: Var, has_steps: bool, text: &mut Text) -> Code {
        let (domain, (min, max)) = (self.flat.domain(var), self.flat.bounds(var));
        let first = text.next_boolean();
        if !self.flat.is_listed(var) {
            let count = max.abs_diff(min).ilog2() + 1;
            (0..count).for_each(|digit| _ = text.name(b'b', var.index(), digit.into()));
            return Code::Wide { digits: first, count, top: 0 };
        } else if domain.len() == 2 {
            return Code::Boolean(text.name(b'x', var.index(), max));
        }
        domain.values().for_each(|value| _ = text.name(b'x', var.index(), value));
        let steps = has_steps.then(|| text.next_boolean());
        for value in domain.values().skip(1).take_while(|_| has_steps) {
            text.name(b'g', var.index(), value);
        }
        Code::Listed { values: first, steps, some: 0 }
    }

    fn write_variable(&mut self, var: Var, text: &mut Text) {
        let (len, (min, max)) = (self.flat.domain(var).len(), self.flat.bounds(var));
        match &mut self.codes[var.index()] {
            Code::Boolean(_) => {}
            Code::Wide { digits, count, top } => {
                (0..*count).for_each(|it| _ = text.term(-1 << it, digits.later(it as usize)));
                *top = text.at_least(i128::from(min) - i128::from(max)).constraint();
            }
            Code::Listed { values, steps, some } => {
                let each = (0..len).map(|position| values.later(position));
                *some = text.clause(each.clone());
                at_most_one(each.clone(), text);
                let Some(steps) = *steps else { return };
                for (position, value) in each.enumerate() {
                    let from = (position > 0).then(|| steps.later(position - 1));
                    let beyond = (position + 1 < len).then(|| steps.later(position));
                    // The value is taken just where the steps end.
                    let ends = from.into_iter().chain(beyond.map(|it| !it));
                    ends.clone().for_each(|end| _ = text.clause([!value, end]));
                    text.clause(ends.map(|end| !end).chain([value]));
                    from.zip(beyond).inspect(|&(from, beyond)| _ = text.clause([!beyond, from]));
                }
            }
        }
    }

    fn write_rule(&self, number: usize, text: &mut Text) {
        match &self.flat.rules[number] {
            Rule::Clause(claims) => _ = text.clause(claims.iter().filter_map(|&it| self.claim(it))),
            Rule::AtMost { terms, bound, when } => self.write_sum(terms, *bound, *when, text),
            Rule::Pair(vars, relation) => self.write_pair(*vars, relation, text),
            Rule::Table(vars, table) => self.write_table(number, vars, table, text),
            Rule::AllDifferent(vars) => match vars[..] {
                [x, y] if self.flat.domain(x) == self.flat.domain(y) => {
                    for position in 0..self.flat.domain(x).len() {
                        text.clause([!self.at(x, position), !self.at(y, position)]);
                    }
                }
                _ => self.takers(vars, |_, lits| at_most_one(lits.iter().copied(), text)),
            },
        }
    }

    fn write_sum(&self, terms: &[(i64, Var)], bound: i64, when: Claim, text: &mut Text) {
        // What the Booleans may add up to, and the most that they could.
        let (mut room, mut most) = (i128::from(bound), 0);
        for &(coefficient, var) in terms {
            room -= i128::from(coefficient) * i128::from(self.flat.bounds(var).0);
            for (weight, lit) in self.weights(var) {
                most += (weight * i128::from(coefficient)).max(0);
                text.term(-weight * i128::from(coefficient), lit);
            }
        }
        if let Some(when) = self.claim(when) {
            text.term((most - room).max(0), !when);
        }
        text.at_least(-room).constraint();
    }

    fn write_pair(&self, vars: [Var; 2], relation: &Relation, text: &mut Text) {
        let at = |side: usize, position: usize| self.at(vars[side], position);
        match relation {
            Relation::Conflicts(rows) => {
                for (position, row) in rows.iter().enumerate().filter(|it| !it.1.is_empty()) {
                    let others = row.iter().map(|&other| !at(1, other as usize));
                    text.implies_all(at(0, position), others).constraint();
                }
            }
            Relation::Supports(sides) => {
                for (side, rows) in sides.iter().enumerate() {
                    for (position, row) in rows.iter().enumerate() {
                        let others = row.iter().map(|&other| at(1 - side, other as usize));
                        text.clause(others.chain([!at(side, position)]));
                    }
                }
            }
        }
    }

    /// Each value needs a row that allows it. Said so, unit propagation keeps the table arc consistent.
    fn write_table(&self, number: usize, vars: &[Var], table: &Table, text: &mut Text) {
        let position = |(&var, cell): (&Var, Option<i64>)| match cell {
            Some(value) => self.flat.domain(var).position(value).map(Some),
            None => Some(None),
        };
        let rows = table
            .rows()
            .filter_map(|row| vars.iter().zip(row).map(position).collect::<Option<Vec<_>>>());
        // By column and position: the rows that have that value, and last those with a wildcard.
        let lists = |&var: &Var| vec![Vec::new(); self.flat.domain(var).len() + 1];
        let mut supports = Vec::from_iter(vars.iter().map(lists));
        for (count, row) in (0..).zip(rows) {
            let is_match = text.name(b'r', number, count);
            let cells =
                vars.iter().zip(&row).filter_map(|(&var, cell)| Some(self.at(var, (*cell)?)));
            let cells = Vec::from_iter(cells);
            text.implies_all(is_match, cells.iter().copied()).constraint();
            text.clause(cells.iter().map(|&cell| !cell).chain([is_match]));
            for (lists, cell) in supports.iter_mut().zip(row) {
                let wildcards = lists.len() - 1;
                lists[cell.unwrap_or(wildcards)].push(is_match);
            }
        }
        for (column, (&var, lists)) in (0..).zip(vars.iter().zip(&supports)) {
            let (wildcards, by_value) = lists.split_last().expect("there is a list of wildcards");
            let is_wild = (!wildcards.is_empty()).then(|| text.name(b'w', number, column));
            if let Some(is_wild) = is_wild {
                text.implies_all(!is_wild, wildcards.iter().map(|&row| !row)).constraint();
                text.clause(wildcards.iter().copied().chain([!is_wild]));
            }
            for (position, rows) in by_value.iter().enumerate() {
                text.clause(rows.iter().copied().chain(is_wild).chain([!self.at(var, position)]));
            }
        }
    }

    /// "This listed variable has the value at this position."
    #[inline]
    pub(super) fn at(&self, var: Var, position: usize) -> Lit {
        match self.codes[var.index()] {
            Code::Boolean(higher) => higher.signed(position == 1),
            Code::Listed { values, .. } => values.later(position),
            Code::Wide { .. } => unreachable!("a wide variable has no Boolean for a value"),
        }
    }

    /// `None` if the domain lacks the value.
    #[inline]
    pub(super) fn equal(&self, var: Var, value: i64) -> Option<Lit> {
        Some(self.at(var, self.flat.domain(var).position(value)?))
    }

    /// "It is `value` or more", if it has steps. The value is one of its own, and not the lowest.
    pub(super) fn step(&self, var: Var, value: i64) -> Option<Lit> {
        match self.codes[var.index()] {
            Code::Boolean(higher) => Some(higher),
            Code::Listed { steps, .. } => {
                Some(steps?.later(self.flat.domain(var).position(value)? - 1))
            }
            Code::Wide { .. } => None,
        }
    }

    /// `None` for a constant.
    fn claim(&self, Claim { test, holds }: Claim) -> Option<Lit> {
        let lit = match test {
            Test::Always => return None,
            Test::Equal(var, value) => self.equal(var, value),
            Test::AtLeast(var, value) => self.step(var, value),
        };
        Some(lit.expect("a claim names a value of a listed variable").signed(holds))
    }

    /// A variable is its lowest value, plus the weights of those of these Booleans that are true.
    pub(super) fn weights(&self, var: Var) -> impl Iterator<Item = (i128, Lit)> {
        let (domain, code) = (self.flat.domain(var), self.codes[var.index()]);
        let (first, count) = match code {
            Code::Boolean(higher) => (higher, 1),
            Code::Listed { steps, .. } => (steps.expect("it is in a sum"), domain.len() - 1),
            Code::Wide { digits, count, .. } => (digits, count as usize),
        };
        let weight = move |place: usize| match code {
            Code::Wide { .. } => 1 << place,
            _ => i128::from(domain.value(place + 1)) - i128::from(domain.value(place)),
        };
        (0..count).map(move |place| (weight(place), first.later(place)))
    }

    /// Visits each value that two of the variables have, ascending, with their Booleans for it.
    pub(super) fn takers(&self, vars: &[Var], mut visit: impl FnMut(i64, &[Lit])) {
        let (mut all, mut lits) = (Vec::new(), Vec::new());
        for &var in vars {
            let values = self.flat.domain(var).values().enumerate();
            all.extend(values.map(|(position, value)| (value, self.at(var, position))));
        }
        all.sort_by_key(|it| it.0);
        for same in all.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
            lits.clear();
            lits.extend(same.iter().map(|it| it.1));
            visit(same[0].0, &lits);
        }
    }
}

fn at_most_one(lits: impl ExactSizeIterator<Item = Lit>, text: &mut Text) {
    let count = lits.len() as i128;
    text.each(lits.map(|lit| !lit)).at_least(count - 1).constraint();
}

/// For each variable, whether a rule compares it or adds it.
fn needs_steps(flat: &Flat) -> Vec<bool> {
    let compared = |claim: &Claim| claim.var().filter(|_| matches!(claim.test, Test::AtLeast(..)));
    let mut needs = vec![false; flat.variables.len()];
    let mut note = |var: Var| needs[var.index()] = true;
    flat.objective.into_iter().for_each(&mut note);
    for rule in &flat.rules {
        match rule {
            Rule::Clause(claims) => claims.iter().filter_map(compared).for_each(&mut note),
            Rule::AtMost { terms, when, .. } => {
                terms.iter().map(|term| term.1).chain(compared(when)).for_each(&mut note)
            }
            _ => {}
        }
    }
    needs
}
