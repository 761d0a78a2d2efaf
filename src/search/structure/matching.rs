//! The pigeonhole principle in full: Hall's condition, tested by bipartite matching.

const FREE: usize = usize::MAX;

/// Whether each list can have a number of its own. Numbers are below `count`.
pub(crate) fn has_distinct_choices(choices: &[Vec<usize>], count: usize) -> bool {
    let (mut owner, mut choice) = (vec![FREE; count], vec![FREE; choices.len()]);
    let (mut reached_from, mut queue) = (vec![FREE; count], Vec::new());
    for start in 0..choices.len() {
        // Breadth first, for a chain of lists that can each give way to the one before.
        reached_from.fill(FREE);
        queue.clear();
        queue.push(start);
        let mut next = 0;
        let mut number = 'search: loop {
            let Some(&list) = queue.get(next) else { return false };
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
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowded_subset_is_found_among_enough_numbers() {
        assert!(has_distinct_choices(&[vec![0, 1, 2], vec![0, 1], vec![0]], 3));
        assert!(!has_distinct_choices(&[vec![0, 1, 2, 3], vec![0, 1], vec![1], vec![0, 1]], 4));
    }
}
