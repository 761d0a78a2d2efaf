//! Vilím's Θ-Λ tree. It knows how early a set Θ of jobs can end on one machine, and how late that
//! gets if one job of a set Λ joins them. A change to either set takes logarithmic time.

use super::job::Job;

/// The end of no jobs at all. Lengths can be added to it.
const NEVER: i64 = i64::MIN / 2;

/// Sums up the leaves below it. Jobs of Θ are *white*, and those of Λ *gray*.
#[derive(Clone, Copy)]
pub struct Node {
    length: i64,
    end: i64,
    /// The same, with the one gray job that makes it greatest.
    gray_length: i64,
    gray_end: i64,
}

impl Node {
    pub const EMPTY: Node = Node { length: 0, end: NEVER, gray_length: 0, gray_end: NEVER };

    pub fn white(job: &Job) -> Node {
        Node { length: job.length, end: job.earliest_end(), ..Node::gray(job) }
    }

    pub fn gray(job: &Job) -> Node {
        Node { gray_length: job.length, gray_end: job.earliest_end(), ..Node::EMPTY }
    }

    #[inline(always)]
    fn above(left: Node, right: Node) -> Node {
        let across = (left.gray_end + right.length).max(left.end + right.gray_length);
        Node {
            length: left.length + right.length,
            end: right.end.max(left.end + right.length),
            gray_length: (left.gray_length + right.length).max(left.length + right.gray_length),
            gray_end: right.gray_end.max(across),
        }
    }
}

/// The leaves are jobs, in the order of their releases. Node 1 is the root, and the children of
/// node i are 2i and 2i + 1.
#[derive(Default)]
pub struct ThetaTree {
    nodes: Vec<Node>,
    first_leaf: usize,
}

impl ThetaTree {
    pub fn clear(&mut self, leaves: usize) {
        self.first_leaf = leaves.next_power_of_two();
        self.nodes.clear();
        self.nodes.resize(2 * self.first_leaf, Node::EMPTY);
    }

    pub fn fill(&mut self, leaves: impl ExactSizeIterator<Item = Node>) {
        self.clear(leaves.len());
        self.nodes[self.first_leaf..].iter_mut().zip(leaves).for_each(|(node, leaf)| *node = leaf);
        (1..self.first_leaf).rev().for_each(|node| self.refresh(node));
    }

    #[inline]
    pub fn set(&mut self, leaf: usize, content: Node) {
        let mut node = self.first_leaf + leaf;
        self.nodes[node] = content;
        while node > 1 {
            node /= 2;
            self.refresh(node);
        }
    }

    #[inline(always)]
    fn refresh(&mut self, node: usize) {
        self.nodes[node] = Node::above(self.nodes[2 * node], self.nodes[2 * node + 1]);
    }

    pub fn is_white(&self, leaf: usize) -> bool {
        self.nodes[self.first_leaf + leaf].length > 0
    }

    pub fn end(&self) -> i64 {
        self.nodes[1].end
    }

    pub fn gray_end(&self) -> i64 {
        self.nodes[1].gray_end
    }

    /// The gray leaf that makes [`ThetaTree::gray_end`] later than [`ThetaTree::end`].
    pub fn gray_leaf(&self) -> usize {
        // On the way down, the leaf accounts first for a node's end, and then perhaps for its length.
        let (mut node, mut is_for_end) = (1, true);
        while node < self.first_leaf {
            let [own, left, right] = [node, 2 * node, 2 * node + 1].map(|it| self.nodes[it]);
            let is_on_the_left = match is_for_end {
                true => own.gray_end == left.gray_end + right.length,
                false => own.gray_length == left.gray_length + right.length,
            };
            is_for_end &= is_on_the_left || own.gray_end == right.gray_end;
            node = 2 * node + usize::from(!is_on_the_left);
        }
        node - self.first_leaf
    }
}
