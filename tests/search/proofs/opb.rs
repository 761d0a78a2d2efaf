//! Reads a problem file, and lists its solutions by the plainest search that will do.

use std::collections::HashMap;

/// A coefficient, a Boolean, and the value of it that counts.
type Term = (i128, usize, bool);

#[derive(Default)]
pub struct Opb {
    numbers: HashMap<String, usize>,
    /// Each is terms with positive coefficients, and the least that they add up to.
    constraints: Vec<(Vec<Term>, i128)>,
    objective: Option<(Vec<Term>, i128)>,
}

impl Opb {
    pub fn read(text: &str) -> Opb {
        let mut opb = Opb::default();
        for line in text.lines().filter(|line| !line.starts_with('*')) {
            let words = Vec::from_iter(line.trim_end_matches(';').split_whitespace());
            let last: i128 = words[words.len() - 1].parse().unwrap();
            if words[0] == "min:" {
                opb.objective = Some((opb.terms(&words[1..words.len() - 1]), last));
                continue;
            }
            assert_eq!(words[words.len() - 2], ">=");
            let terms = opb.terms(&words[..words.len() - 2]);
            let degree = last - terms.iter().map(|term| term.0.min(0)).sum::<i128>();
            let positive = terms.into_iter().map(|(a, x, wanted)| (a.abs(), x, wanted == (a > 0)));
            opb.constraints.push((positive.collect(), degree));
        }
        opb
    }

    fn terms(&mut self, words: &[&str]) -> Vec<Term> {
        let term = |pair: &[&str]| {
            let (name, next) = (pair[1].trim_start_matches('~'), self.numbers.len());
            (
                pair[0].parse().unwrap(),
                *self.numbers.entry(name.into()).or_insert(next),
                name == pair[1],
            )
        };
        words.chunks(2).map(term).collect()
    }

    /// `None` if the file does not have that Boolean.
    pub fn is_true(&self, name: &str, solution: &[bool]) -> Option<bool> {
        self.numbers.get(name).map(|&number| solution[number])
    }

    pub fn cost(&self, solution: &[bool]) -> Option<i128> {
        let (terms, constant) = self.objective.as_ref()?;
        Some(
            constant
                + terms.iter().filter(|it| solution[it.1] == it.2).map(|it| it.0).sum::<i128>(),
        )
    }

    /// Every assignment of all the Booleans. `None` if that takes a look at more terms than `effort`.
    pub fn solutions(&self, mut effort: usize) -> Option<Vec<Vec<bool>>> {
        // The model's variables go first, and their high digits before the low.
        let rank = |name: &str| {
            let (owner, detail) = name[1..].split_once('_').unwrap();
            (
                name.starts_with(['r', 'w']),
                owner.parse::<usize>().unwrap(),
                -detail.parse::<i128>().unwrap(),
            )
        };
        let mut order = Vec::from_iter(self.numbers.iter().map(|(name, &x)| (rank(name), x)));
        order.sort();
        let (mut found, mut waiting) = (Vec::new(), vec![vec![None; order.len()]]);
        while let Some(mut values) = waiting.pop() {
            if !self.propagate(&mut values, &mut effort)? {
                continue;
            }
            let Some(&(_, open)) = order.iter().find(|it| values[it.1].is_none()) else {
                found.push(values.into_iter().flatten().collect());
                continue;
            };
            for value in [false, true] {
                values[open] = Some(value);
                waiting.push(values.clone());
            }
        }
        Some(found)
    }

    /// Tells whether every constraint can still hold.
    fn propagate(&self, values: &mut [Option<bool>], effort: &mut usize) -> Option<bool> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (terms, degree) in &self.constraints {
                *effort = effort.checked_sub(terms.len())?;
                let possible = terms.iter().filter(|it| values[it.1] != Some(!it.2));
                let slack = possible.map(|it| it.0).sum::<i128>() - degree;
                if slack < 0 {
                    return Some(false);
                }
                for &(coefficient, x, wanted) in terms {
                    if coefficient > slack && values[x].is_none() {
                        (values[x], has_changed) = (Some(wanted), true);
                    }
                }
            }
        }
        Some(true)
    }
}
