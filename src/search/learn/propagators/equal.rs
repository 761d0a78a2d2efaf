//! x = y + c under a condition, a word of values at a time.

use super::interface::{Propagator, Question, Scratch};
use crate::search::learn::state::{Because, Domains, Int, Literal, Past, Pruned, Store};

const CONDITION: u32 = 2;

/// Both variables are small, and each has a base. If `when` is true, they are equally far above
/// their bases. The first is never under its base, nor 64 above it.
pub struct Equal {
    pub sides: [(Int, i64); 2],
    pub when: Literal,
}

/// That two variables have no value in common within their windows.
pub fn explain_apart(sides: [(&Int, i64); 2], past: Past<'_>, because: &mut Because<'_>) {
    let [now, at_root] = [
        sides.map(|(x, base)| x.window(base, &past)),
        sides.map(|(x, base)| x.window(base, past.root())),
    ];
    // The one with fewer values is said to have no others, and the other to have none of those.
    let few = usize::from(now[1].count_ones() < now[0].count_ones());
    let ((x, x_base), (y, y_base)) = (sides[few], sides[1 - few]);
    because.lacks(x, x_base, at_root[1 - few] & !now[few]);
    because.lacks(y, y_base, now[few]);
}

impl Propagator for Equal {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        if store.is_false(self.when) {
            return Ok(());
        }
        let [(x, x_base), (y, y_base)] = &self.sides;
        let (xs, ys) = (x.window(*x_base, store), y.window(*y_base, store));
        if xs & ys == 0 {
            store.infer(!self.when, CONDITION)?;
        } else if store.is_true(self.when) {
            store.infer(x.among(*x_base, ys), 0)?;
            store.infer(y.among(*y_base, xs), 1)?;
        }
        Ok(())
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        let Question { past, hint, ruled_out } = question;
        let sides = self.sides.each_ref().map(|(x, base)| (x, *base));
        if hint == CONDITION {
            return explain_apart(sides, past, because);
        }
        let ((own, own_base), (other, other_base)) =
            (sides[hint as usize], sides[1 - hint as usize]);
        because.holds(self.when);
        because.lacks(other, other_base, own.window(own_base, &ruled_out));
    }
}
