//! What an element constraint picks from.

use std::borrow::{Borrow, Cow};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Domain, Expr};

/// The items of a list, or the cells of a matrix row by row.
#[derive(Clone, Debug)]
pub(crate) enum Cells {
    Terms(Vec<Expr>),
    Constants(Constants),
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        match self {
            Cells::Terms(terms) => terms.len(),
            Cells::Constants(constants) => constants.values().len(),
        }
    }

    /// The cells that are kept as expressions, which constants are not.
    pub(crate) fn terms(&self) -> &[Expr] {
        if let Cells::Terms(terms) = self { terms } else { &[] }
    }

    pub(crate) fn get(&self, place: usize) -> Cow<'_, Expr> {
        match self {
            Cells::Terms(terms) => Cow::Borrowed(&terms[place]),
            Cells::Constants(constants) => Cow::Owned(constants.values()[place].into()),
        }
    }
}

/// A list of integers. Clones share it, as all the legs of a tour share one matrix of distances.
#[derive(Clone, Debug)]
pub(crate) struct Constants {
    values: Arc<[i64]>,
    distinct: Domain,
}

impl Constants {
    pub(super) fn new(values: &[i64]) -> Constants {
        let distinct = Domain::from_ranges(values.iter().map(|&value| value..=value));
        Constants { values: values.into(), distinct }
    }

    pub(crate) fn values(&self) -> &Arc<[i64]> {
        &self.values
    }

    /// The values that occur, ascending.
    pub(crate) fn distinct(&self) -> &Domain {
        &self.distinct
    }

    /// The same for a list and its clones, and for no other living list.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.values).addr()
    }
}

// A set of lists can be searched for plain values.
impl Borrow<[i64]> for Constants {
    fn borrow(&self) -> &[i64] {
        &self.values
    }
}

impl Hash for Constants {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.values.hash(state);
    }
}

impl PartialEq for Constants {
    fn eq(&self, other: &Constants) -> bool {
        self.values == other.values
    }
}

impl Eq for Constants {}
