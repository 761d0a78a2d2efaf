//! Whether the other solver's answer to one problem is right.

use forecheck::formats;
use forecheck::{Config, Engine, Error, Model, Outcome, Result, Solver};

use super::answer::{self, Answer};
use super::peer::{Peer, Reply};
use crate::lab::storage::read;

/// The reference is slow, so it is a second opinion only on what it settles in this many nodes.
const REFERENCE_NODES: u64 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    Agreed,
    WrongVerdict,
    InvalidSolution,
    Crash,
    TimeOut,
    /// It said that it does not know, or cannot take the problem.
    Declined,
    /// No solution bears out what it says, and we could not settle that in time.
    Unconfirmed,
    /// Our engines disagree with each other, or with a solution that holds.
    OurFault,
}

impl Finding {
    pub fn name(self) -> &'static str {
        match self {
            Finding::Agreed => "agreed",
            Finding::WrongVerdict => "wrong verdict",
            Finding::InvalidSolution => "invalid solution",
            Finding::Crash => "crash",
            Finding::TimeOut => "time-out",
            Finding::Declined => "declined",
            Finding::Unconfirmed => "unconfirmed",
            Finding::OurFault => "fault in forecheck",
        }
    }

    pub fn is_fault(self) -> bool {
        use Finding::{Crash, InvalidSolution, OurFault, WrongVerdict};
        matches!(self, WrongVerdict | InvalidSolution | Crash | OurFault)
    }
}

pub struct Trial {
    pub finding: Finding,
    pub detail: String,
    /// The file as the other solver got it.
    pub input: String,
    pub reply: Reply,
}

pub struct Judge {
    pub peer: Peer,
    pub flatzinc: bool,
}

impl Judge {
    pub fn extension(&self) -> &'static str {
        if self.flatzinc { "fzn" } else { "xml" }
    }

    pub fn trial(&self, xcsp3: &str) -> Result<Trial> {
        let (instance, model) = read(xcsp3.as_bytes(), None)?;
        let mut input = xcsp3.to_owned();
        if self.flatzinc {
            let mut bytes = Vec::new();
            formats::write_flatzinc(&model, &mut bytes)?;
            input = String::from_utf8_lossy(&bytes).into();
        }
        let reply = self.peer.ask(&input, self.extension())?;
        let claim = if self.flatzinc {
            answer::in_flatzinc(&reply.output, &input, &model)
        } else {
            answer::in_xcsp3(&reply.output, &instance, &model)
        };
        let (finding, detail) = match (reply.status, claim) {
            (None, _) => (Finding::TimeOut, format!("no end after {:?}", self.peer.time_limit)),
            (_, Some(Err(why))) => (Finding::InvalidSolution, why.without_line().to_string()),
            (Some(status), _) if status.code().is_none() => (Finding::Crash, status.to_string()),
            (Some(status), None) => (Finding::Crash, format!("no verdict; {status}")),
            (_, Some(Ok(Answer::Unknown))) => (Finding::Declined, "it gives no verdict".into()),
            (_, Some(Ok(theirs))) => self.weigh(&model, theirs)?,
        };
        Ok(Trial { finding, detail, input, reply })
    }

    fn weigh(&self, model: &Model, theirs: Answer) -> Result<(Finding, String)> {
        let fast = self.answer(model, Engine::Fast, None)?;
        let reference = self.answer(model, Engine::Reference, Some(REFERENCE_NODES))?;
        let ours = |test: &dyn Fn(Answer) -> bool| test(fast) || test(reference);
        let refutes = |one: Answer, other: Answer| one.refutes(other, model.sense());
        let finding = match theirs {
            _ if ours(&|it| ours(&|other| refutes(it, other)) || refutes(theirs, it)) => {
                Finding::OurFault
            }
            _ if ours(&|it| refutes(it, theirs)) => Finding::WrongVerdict,
            Answer::Unproved if ours(&|it| it == Answer::Unsatisfiable) => Finding::WrongVerdict,
            Answer::Unproved if !ours(&|it| it != Answer::Unknown) => Finding::Unconfirmed,
            Answer::Unsatisfiable | Answer::Optimal(_) if !ours(&|it| it == theirs) => {
                Finding::Unconfirmed
            }
            _ => Finding::Agreed,
        };
        Ok((finding, format!("it says {theirs}, forecheck {fast}, the reference {reference}")))
    }

    fn answer(&self, model: &Model, engine: Engine, nodes: Option<u64>) -> Result<Answer> {
        let mut config = Config::default();
        (config.engine, config.node_limit) = (engine, nodes);
        config.time_limit = Some(self.peer.time_limit);
        match Solver::new(model, config).and_then(|mut solver| solver.solve()) {
            Ok(Outcome::Satisfiable(found)) => Ok(Answer::of(model, found.values(), false)),
            Ok(Outcome::Optimal(found)) => Ok(Answer::of(model, found.values(), true)),
            Ok(Outcome::Unsatisfiable) => Ok(Answer::Unsatisfiable),
            Ok(_) | Err(Error::Limit(_)) => Ok(Answer::Unknown),
            Err(error) => Err(error),
        }
    }
}
