//! The parts of a problem that share no open variable. Its count is the product of theirs.

use super::learner::Learner;

/// Each part is the numbers of its variables. The largest comes first. A part whose variables are all
/// hidden counts once, and is left out.
pub fn independent_parts(learner: &Learner) -> Vec<Vec<u32>> {
    let (problem, store) = (&learner.fixpoint.problem, &learner.fixpoint.store);
    let open = || (0..).zip(&problem.variables).filter(|it| it.1.int.fixed(store).is_none());
    // Union-find over the main cells of the open variables.
    let mut parents: Vec<Option<u32>> = vec![None; problem.contents.len()];
    open()
        .for_each(|(_, variable)| parents[variable.int.cell()] = Some(variable.int.cell() as u32));
    for scope in problem.scopes.iter() {
        let mut first = None;
        for &cell in scope {
            if let Some(root) = find(&mut parents, cell) {
                parents[root as usize] = Some(*first.get_or_insert(root));
            }
        }
    }
    let by_root = |(number, variable): (u32, &super::problem::Variable)| {
        (find(&mut parents, variable.int.cell() as u32), number)
    };
    let mut members: Vec<_> = open().map(by_root).collect();
    members.sort_unstable();
    let parts =
        members.chunk_by(|a, b| a.0 == b.0).map(|part| Vec::from_iter(part.iter().map(|it| it.1)));
    let mut parts: Vec<_> =
        parts.filter(|part| part.iter().any(|&it| problem.variables[it as usize].tells)).collect();
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    parts
}

/// `None` for a variable that is fixed.
fn find(parents: &mut [Option<u32>], mut cell: u32) -> Option<u32> {
    loop {
        let parent = parents[cell as usize]?;
        if parent == cell {
            return Some(cell);
        }
        parents[cell as usize] = parents[parent as usize];
        cell = parent;
    }
}
