//! Booleans that a proof defines for itself: "x is in this set" and "x is at least this".
//!
//! Each comes with enough constraints for unit propagation to pass any news of x to the flag, and back.

use super::log::{Log, Rung};
use super::opb::Code;
use super::text::{Id, Lit};
use crate::Var;

impl Log {
    fn new_flag(&mut self, var: Var) -> Lit {
        self.flags += 1;
        self.text.name(b'f', var.index(), self.flags as i64)
    }

    /// Ends a line that is allowed because a new flag can be made to satisfy it.
    fn by_setting(&mut self, flag: Lit, value: bool) -> Id {
        self.text.put(": ").literal(flag).put(if value { "1" } else { "0" }).constraint()
    }

    /// A new flag for some, but not all, of the values of a listed variable with three or more.
    pub(crate) fn among(&mut self, var: Var, values: impl IntoIterator<Item = i64>) -> Lit {
        let Code::Listed { some, .. } = self.opb.codes[var.index()] else {
            unreachable!("only a listed variable has such sets")
        };
        let inside = Vec::from_iter(values.into_iter().filter_map(|it| self.equal(var, it)));
        let flag = self.new_flag(var);
        self.text.put("red ").each(inside.iter().copied().chain([!flag])).at_least(1);
        let if_true = self.by_setting(flag, false);
        self.text.put("red ").implies_all(!flag, inside.iter().map(|&it| !it));
        let if_false = self.by_setting(flag, true);
        // The same two for the values outside.
        self.text.put("pol ").number(if_true).number(some + 1).put("+").constraint();
        self.text.put("pol ").number(if_false).number(some).put("+ s").constraint();
        flag
    }

    /// "It is `value` or more", which its bounds must leave open.
    pub(crate) fn at_least(&mut self, var: Var, value: i64) -> Lit {
        if !self.flat().is_listed(var) {
            return self.rung(var, value).flag;
        }
        let domain = self.flat().domain(var).clone();
        let mut above =
            domain.ranges().flat_map(|it| value.max(*it.start())..=*it.end()).peekable();
        let step = above.peek().and_then(|&first| self.opb.step(var, first));
        step.unwrap_or_else(|| self.among(var, above))
    }

    /// As [`Log::at_least`], for a wide variable.
    pub(super) fn rung(&mut self, var: Var, value: i64) -> Rung {
        if let Some(&known) = self.ladders.entry(var).or_default().get(&value) {
            return known;
        }
        let flag = self.new_flag(var);
        let wanted = i128::from(value) - i128::from(self.flat().bounds(var).0);
        let total: i128 = self.opb.weights(var).map(|it| it.0).sum();
        let mut define = |holds: bool, degree: i128| {
            self.text.put("red ").term(degree, flag.signed(!holds));
            for (weight, digit) in self.opb.weights(var) {
                self.text.term(weight, digit.signed(holds));
            }
            self.text.at_least(degree);
            self.by_setting(flag, !holds)
        };
        let rung = Rung { flag, if_true: define(true, wanted) };
        define(false, total - wanted + 1);

        let ladder = self.ladders.entry(var).or_default();
        let below = ladder.range(..value).next_back().map(|it| ((*it.0, *it.1), (value, rung)));
        let above = ladder.range(value..).next().map(|it| ((value, rung), (*it.0, *it.1)));
        ladder.insert(value, rung);
        // The higher flag implies the lower.
        for ((low, lower), (high, higher)) in below.into_iter().chain(above) {
            self.text.put("pol ").number(higher.if_true).number(lower.if_true + 1).put("+ s ");
            self.text.number(u128::from(high.abs_diff(low)) + 1).put("d").constraint();
        }
        rung
    }
}
