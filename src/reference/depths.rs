//! The depths of the assignments that are to blame for something.

/// A set of depths, ascending.
#[derive(Clone, Default)]
pub(super) struct Depths(pub Vec<usize>);

/// The assignment at `depth` is to blame for a removal that lasts as long as the one at `until`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pruner {
    pub depth: usize,
    pub until: usize,
}

impl Depths {
    pub fn insert(&mut self, depth: usize) {
        if let Err(place) = self.0.binary_search(&depth) {
            self.0.insert(place, depth);
        }
    }

    pub fn extend(&mut self, other: Depths) {
        other.0.into_iter().for_each(|depth| self.insert(depth));
    }

    /// The largest, or the root's 0 if there is none.
    pub fn deepest(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    pub fn without(mut self, depth: usize) -> Depths {
        self.0.retain(|&other| other != depth);
        self
    }
}

impl FromIterator<usize> for Depths {
    fn from_iter<I: IntoIterator<Item = usize>>(depths: I) -> Depths {
        let mut set = Depths::default();
        depths.into_iter().for_each(|depth| set.insert(depth));
        set
    }
}
