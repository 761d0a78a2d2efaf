//! `list[index] = value`: by bounds, and where the value fits in a word, value by value.

use std::sync::Arc;

use super::equal::explain_apart;
use super::interface::{AtMost, Cases, Propagator, Question, Scratch};
use crate::search::learn::state::{Because, Domains, Int, Literal, Pruned, Store, Term};

/// A hint is the place of an item times this, plus what changed.
const KINDS: u32 = 8;
const INDEX: u32 = 0;
/// These two have the number of a [`Side`] added.
const VALUE: u32 = 2;
const ITEM: u32 = 4;

pub struct Lookup {
    /// Each item, with the literal that says that the index picks it. One of those must be true.
    pub items: Vec<(Literal, Int)>,
    pub value: Int,
}

#[derive(Clone, Copy)]
enum Side {
    Lower,
    Upper,
}

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

impl Side {
    #[inline(always)]
    fn bound(self, x: &Int, domains: &(impl Domains + ?Sized)) -> i64 {
        match self {
            Side::Lower => x.min(domains),
            Side::Upper => x.max(domains),
        }
    }

    /// "x does not pass this bound."
    #[inline(always)]
    fn within(self, x: &Int, bound: i64) -> Literal {
        match self {
            Side::Lower => x.at_least(bound),
            Side::Upper => x.at_most(bound),
        }
    }

    fn opposite(self) -> Side {
        SIDES[1 - self as usize]
    }
}

pub struct ElementBounds(pub Arc<Lookup>);

impl Propagator for ElementBounds {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let Lookup { items, value } = &*self.0;
        let (min, max) = (value.min(store), value.max(store));
        let (mut least, mut most) = (i64::MAX, i64::MIN);
        for (hint, (pick, item)) in (0..).step_by(KINDS as usize).zip(items) {
            if store.is_false(*pick) {
                continue;
            }
            let (low, high) = (item.min(store), item.max(store));
            if high < min || max < low {
                store.infer(!*pick, hint + INDEX)?;
                continue;
            } else if store.is_true(*pick) {
                store.infer(item.at_least(min), hint + ITEM + Side::Lower as u32)?;
                store.infer(item.at_most(max), hint + ITEM + Side::Upper as u32)?;
            }
            (least, most) = (least.min(low), most.max(high));
        }
        // With no item left, the index is about to fail.
        if least <= most {
            store.infer(value.at_least(least), VALUE + Side::Lower as u32)?;
            store.infer(value.at_most(most), VALUE + Side::Upper as u32)?;
        }
        Ok(())
    }

    fn linear_cases(&self, store: &Store) -> Option<Cases> {
        let Lookup { items, value } = &*self.0;
        let (gone, left): (Vec<_>, Vec<_>) = items.iter().partition(|it| store.is_false(it.0));
        let equal = |item: &Int| {
            let (item, value) = (Term::new(1, item), Term::new(1, value));
            vec![AtMost::ordered(&item, &value), AtMost::ordered(&value, &item)]
        };
        let cases = left.iter().map(|it| equal(&it.1)).collect();
        Some(Cases { facts: gone.iter().map(|it| !it.0).collect(), cases })
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        let (Question { past, hint, ruled_out }, Lookup { items, value }) = (question, &*self.0);
        let (pick, item) = &items[(hint / KINDS) as usize];
        // The side from which the values that were ruled out end.
        let end = SIDES[hint as usize % 2].opposite();
        match hint % KINDS {
            INDEX => {
                let side =
                    if item.max(&past) < value.min(&past) { Side::Upper } else { Side::Lower };
                because.holds(side.within(item, side.bound(item, &past)));
                because.fails(side.within(value, side.bound(item, &past)));
            }
            ITEM.. => {
                because.holds(*pick);
                because.fails(end.within(value, end.bound(item, &ruled_out)));
            }
            _ => {
                for (pick, item) in items {
                    let reaches = end.within(item, end.bound(value, &ruled_out));
                    if !past.root().is_false(reaches) {
                        because.fails(if past.is_false(reaches) { reaches } else { *pick });
                    }
                }
            }
        }
    }
}

/// The value is small, and is `base + i` for a bit i of a word. Each item has literals for its values.
pub struct ElementValues {
    pub lookup: Arc<Lookup>,
    pub base: i64,
}

impl Propagator for ElementValues {
    fn propagate(&self, store: &mut Store, _: &mut Scratch) -> Pruned {
        let (Lookup { items, value }, base) = (&*self.lookup, self.base);
        let (wanted, mut offered) = (value.window(base, store), 0);
        for (hint, (pick, item)) in (0..).step_by(KINDS as usize).zip(items) {
            if store.is_false(*pick) {
                continue;
            }
            let values = item.window(base, store);
            if values & wanted == 0 {
                store.infer(!*pick, hint + INDEX)?;
                continue;
            } else if store.is_true(*pick) && !item.is_wide() {
                store.infer(item.among(base, wanted), hint + ITEM)?;
            }
            offered |= values;
        }
        store.infer(value.among(base, offered), VALUE)
    }

    fn explain(&self, question: Question<'_>, because: &mut Because<'_>, _: &mut Scratch) {
        let (Question { past, hint, ruled_out }, base) = (question, self.base);
        let Lookup { items, value } = &*self.lookup;
        let (pick, item) = &items[(hint / KINDS) as usize];
        match hint % KINDS {
            INDEX => explain_apart([(item, base), (value, base)], past, because),
            ITEM => {
                because.holds(*pick);
                because.lacks(value, base, item.window(base, &ruled_out));
            }
            _ => {
                let lost = value.window(base, &ruled_out);
                for (pick, item) in
                    items.iter().filter(|it| it.1.window(base, past.root()) & lost != 0)
                {
                    if past.is_false(*pick) {
                        because.fails(*pick)
                    } else {
                        because.lacks(item, base, lost)
                    }
                }
            }
        }
    }
}
