//! The pigeonhole principle in full: Hall's condition, tested by bipartite matching.

const FREE: usize = usize::MAX;

/// Some lists that have too few numbers between them for each to have its own, if there are any.
/// Numbers are below `count`.
pub(crate) fn crowded_lists(choices: &[Vec<usize>], count: usize) -> Option<Vec<usize>> {
    let (mut owner, mut choice) = (vec![FREE; count], vec![FREE; choices.len()]);
    let (mut reached_from, mut queue) = (vec![FREE; count], Vec::new());
    for start in 0..choices.len() {
        // Breadth first, for a chain of lists that can each give way to the one before.
        reached_from.fill(FREE);
        queue.clear();
        queue.push(start);
        let mut next = 0;
        let mut number = 'search: loop {
            let Some(&list) = queue.get(next) else { return Some(queue) };
            next += 1;
            for &number in &choices[list] {
                if reached_from[number] == FREE {
                    reached_from[number] = list;
                    match owner[number] {
                        FREE => break 'search number,
                        other => queue.push(other),
                    }
                }
            }
        };
        while number != FREE {
            owner[number] = reached_from[number];
            number = std::mem::replace(&mut choice[owner[number]], number);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowded_subset_is_found_among_enough_numbers() {
        assert_eq!(crowded_lists(&[vec![0, 1, 2], vec![0, 1], vec![0]], 3), None);
        let crowded = crowded_lists(&[vec![0, 1, 2, 3], vec![0, 1], vec![1], vec![0, 1]], 4);
        assert_eq!(crowded.map(crate::model::set), Some(vec![1, 2, 3]));
    }
}
