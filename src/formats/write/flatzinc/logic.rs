//! Literals as Booleans, and the clauses and linear constraints that have them.

use super::{Items, joined};
use crate::Result;
use crate::presolve::{Linear, Literal, Relation};

/// Whether one holds when its literal is true, and the other is its negation for when it is false.
pub(super) fn are_halves(a: &Linear, b: &Linear) -> bool {
    let opposite = match (a.relation, b.relation) {
        (Relation::AtMost, Relation::AtMost) => {
            let negated = b.terms.iter().map(|&(factor, var)| (-factor, var));
            a.terms.iter().copied().eq(negated) && a.constant == -b.constant - 1
        }
        (Relation::Equal, Relation::Different) | (Relation::Different, Relation::Equal) => {
            (&a.terms, a.constant) == (&b.terms, b.constant)
        }
        _ => false,
    };
    opposite && a.when.is_some() && a.when == b.when.map(|when| !when)
}

impl Items<'_> {
    /// A Boolean, and the value that it has just when the literal is true. `None` is `true`.
    fn boolean(&mut self, literal: Literal) -> Result<(Option<String>, bool)> {
        let Literal { var, inside, .. } = literal;
        let (min, max) = self.domain(var).bounds().unwrap_or_default();
        let (low, high) = (literal.low.max(min), literal.high.min(max));
        if low > high || (low, high) == (min, max) {
            return Ok((None, inside == (low <= high)));
        } else if self.is_boolean[var.index()] {
            return Ok((Some(self.name(var).into()), inside == (low == 1)));
        }
        let key = Literal::within(var, low, high);
        if let Some(known) = self.booleans.get(&key) {
            return Ok((Some(known.clone()), inside));
        }
        let (flag, x) = (self.introduce("bool", "holds"), self.name(var));
        self.post(match low {
            _ if low == high => format!("int_eq_reif({x}, {low}, {flag})"),
            _ if low == min => format!("int_le_reif({x}, {high}, {flag})"),
            _ if high == max => format!("int_le_reif({low}, {x}, {flag})"),
            _ => format!("set_in_reif({x}, {low}..{high}, {flag})"),
        })?;
        self.booleans.insert(key, flag.clone());
        Ok((Some(flag), inside))
    }

    /// One of the literals or of the Booleans is true.
    pub(super) fn clause(
        &mut self,
        literals: impl IntoIterator<Item = Literal>,
        mut positive: Vec<String>,
    ) -> Result<()> {
        let mut negative = Vec::new();
        for literal in literals {
            match self.boolean(literal)? {
                (None, true) => return Ok(()),
                (flag, true) => positive.extend(flag),
                (flag, false) => negative.extend(flag),
            }
        }
        let [positive, negative] = [positive, negative].map(|flags| flags.join(", "));
        self.post(format_args!("bool_clause([{positive}], [{negative}])"))
    }

    pub(super) fn linear(&mut self, linear: &Linear) -> Result<()> {
        let Some(when) = linear.when else { return self.post(self.comparison(linear, None)) };
        let flag = self.introduce("bool", "holds");
        self.post(self.comparison(linear, Some(&flag)))?;
        self.clause([!when], vec![flag])
    }

    /// Two linear constraints that [`are_halves`] of a reified one.
    pub(super) fn reified(&mut self, when: Literal, [a, b]: [&Linear; 2]) -> Result<()> {
        let (flag, value) = self.boolean(when)?;
        self.post(self.comparison(if value { a } else { b }, flag.as_deref()))
    }

    fn comparison(&self, linear: &Linear, flag: Option<&str>) -> String {
        let op = match linear.relation {
            Relation::AtMost => "le",
            Relation::Equal => "eq",
            Relation::Different => "ne",
        };
        let (reif, flag) = flag.map_or(("", String::new()), |flag| ("_reif", format!(", {flag}")));
        match (&linear.terms[..], linear.constant) {
            (&[(1, x), (-1, y)] | &[(-1, y), (1, x)], 0) => {
                format!("int_{op}{reif}({}{flag})", self.list(&[x, y]))
            }
            (terms, constant) => {
                let factors = joined(terms.iter().map(|term| term.0), ", ");
                let vars = self.list(terms.iter().map(|term| &term.1));
                format!("int_lin_{op}{reif}([{factors}], [{vars}], {constant}{flag})")
            }
        }
    }
}
