//! Counts true literals with clauses (Bailleux and Boufkhad), only as far as is asked (Martins et al.).

use crate::search::learn::learner::Learner;
use crate::search::learn::state::Literal;

pub struct Totalizer {
    /// Output i is true if more than i inputs are.
    outputs: Vec<Literal>,
    inputs: usize,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    /// There must be an input.
    pub fn new(inputs: &[Literal]) -> Totalizer {
        if let [only] = *inputs {
            return Totalizer { outputs: vec![only], inputs: 1, halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let halves = Some(Box::new([left, right].map(Totalizer::new)));
        Totalizer { outputs: Vec::new(), inputs: inputs.len(), halves }
    }

    /// A literal that is true if `count` inputs are, unless there are fewer. The learner is at its root.
    pub fn at_least(&mut self, count: usize, learner: &mut Learner) -> Option<Literal> {
        if count > self.inputs {
            return None;
        }
        while let Some([left, right]) = self.halves.as_deref_mut()
            && self.outputs.len() < count
        {
            let (total, output) = (self.outputs.len() + 1, learner.new_boolean());
            for on_left in total.saturating_sub(right.inputs)..=total.min(left.inputs) {
                let halves = [(&mut *left, on_left), (&mut *right, total - on_left)];
                let halves = halves.into_iter().filter(|half| half.1 > 0);
                let reached = halves.filter_map(|(half, count)| half.at_least(count, learner));
                let clause = reached.map(|literal| !literal).chain([output]).collect();
                learner.require(clause);
            }
            self.outputs.push(output);
        }
        Some(self.outputs[count - 1])
    }
}
