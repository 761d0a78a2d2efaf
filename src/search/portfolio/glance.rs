//! One short turn of a search that is cheap to start, before a search that is not.

use crate::Stats;
use crate::report::Step;
use crate::search::Search;
use crate::search::member::Member;

type Start = Box<dyn FnOnce() -> Box<dyn Search> + Send>;

enum Glance {
    First { member: Box<dyn Member>, work: u64, next: Option<Start> },
    Then { search: Box<dyn Search>, earlier: Stats },
}

/// A search for one solution. `next` is made only if `member` has no verdict after so much work.
pub(crate) fn before(member: Box<dyn Member>, work: u64, next: Start) -> Box<dyn Search> {
    Box::new(Glance::First { member, work, next: Some(next) })
}

impl Search for Glance {
    fn run(&mut self, node_limit: u64) -> Step {
        match self {
            Glance::First { member, work, next } => {
                let step = member.take_turn(node_limit, *work);
                if step != Step::Paused || member.nodes() >= node_limit {
                    return step;
                }
                let search = next.take().expect("it is started once")();
                *self = Glance::Then { search, earlier: member.stats() };
                self.run(node_limit)
            }
            Glance::Then { search, earlier } => {
                search.run(node_limit.saturating_sub(earlier.nodes))
            }
        }
    }

    fn solution(&self) -> Vec<i64> {
        match self {
            Glance::First { member, .. } => member.solution(),
            Glance::Then { search, .. } => search.solution(),
        }
    }

    fn nodes(&self) -> u64 {
        match self {
            Glance::First { member, .. } => member.nodes(),
            Glance::Then { search, earlier } => earlier.nodes + search.nodes(),
        }
    }

    fn stats(&self) -> Stats {
        match self {
            Glance::First { member, .. } => member.stats(),
            Glance::Then { search, earlier } => earlier.clone().plus(search.stats()),
        }
    }
}
